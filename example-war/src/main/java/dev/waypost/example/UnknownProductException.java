package dev.waypost.example;

/** An order names a product that the shop does not sell. {@link ShopSetup} makes it a 400. */
public class UnknownProductException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int productId;

  UnknownProductException(int productId) {
    super("Unknown product " + productId);
    this.productId = productId;
  }

  int productId() {
    return productId;
  }
}
