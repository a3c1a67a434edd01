"""What the public registers have near a plan: its risk sources and its existing buildings."""
