"""Making a problem smaller, and putting it into the tree's form."""
