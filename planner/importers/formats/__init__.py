"""One reader for each format. Each gives layers of features, and knows nothing of what they become."""
