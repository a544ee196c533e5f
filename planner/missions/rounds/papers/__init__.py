"""The methods of Yang et al. 2019, and the two that they compare with."""
