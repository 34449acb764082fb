package dev.waypost.example;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import java.math.BigDecimal;

/** One product in an order. Lines count from 1. */
@Embeddable
public class Line {
  private int number;
  private int productId;
  private String name;
  private int quantity;

  @Column(precision = 14, scale = 2)
  private BigDecimal amount;

  protected Line() {}

  Line(int number, Product product, int quantity) {
    this.number = number;
    this.productId = product.getId();
    this.name = product.getName();
    this.quantity = quantity;
    this.amount = product.getPrice().multiply(BigDecimal.valueOf(quantity));
  }

  public int getNumber() {
    return number;
  }

  public int getProductId() {
    return productId;
  }

  public String getName() {
    return name;
  }

  public int getQuantity() {
    return quantity;
  }

  public BigDecimal getAmount() {
    return amount;
  }
}
