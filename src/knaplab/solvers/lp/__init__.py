"""Linear programming: the model, the prices of its relaxation, and the bound that they prove."""
