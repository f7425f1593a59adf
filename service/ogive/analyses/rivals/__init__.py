"""What trends and diffusions share: ranking rival models, mixing them, and tabulating them."""
