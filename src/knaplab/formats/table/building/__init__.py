"""From rows and columns with roles to the numbers and rules of an instance."""
