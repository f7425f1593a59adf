"""What runs give, and every judgement that is made of it."""
