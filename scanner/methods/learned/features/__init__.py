"""What the model knows of each span. Every column has a name, by which a model file asks for it."""
