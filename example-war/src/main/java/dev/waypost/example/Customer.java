package dev.waypost.example;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A buyer, who signs in as {@code account}. */
@Entity
@Table(name = "shop_customer")
public class Customer {
  @Id private int id;
  private String account;
  private String name;

  protected Customer() {}

  public int getId() {
    return id;
  }

  public String getAccount() {
    return account;
  }

  public String getName() {
    return name;
  }
}
