"""One module for each verb of the command line. Each loads the library only when it runs."""
