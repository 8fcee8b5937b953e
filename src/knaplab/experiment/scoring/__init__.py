"""From stored runs to scores against reference values."""
