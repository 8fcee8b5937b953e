"""From a file to a grid of texts and numbers, with no meaning given to them yet."""
