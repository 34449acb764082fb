package dev.waypost.example;

import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.OrderBy;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Table;
import java.math.BigDecimal;
import java.util.List;

/** What a customer has bought, at the prices of that day. ORDER is a word of JPQL and SQL. */
@Entity(name = "ShopOrder")
@Table(name = "shop_order")
public class Order {
  @Id
  @GeneratedValue(strategy = GenerationType.SEQUENCE, generator = "shop_order_id")
  @SequenceGenerator(
      name = "shop_order_id",
      sequenceName = "shop_order_id",
      initialValue = 3,
      allocationSize = 1)
  private int id;

  private int customerId;

  /** Eager, because the JSON is written after the transaction has ended. */
  @ElementCollection(fetch = FetchType.EAGER)
  @CollectionTable(name = "shop_line", joinColumns = @JoinColumn(name = "orderId"))
  @OrderBy("number")
  private List<Line> lines;

  @Column(precision = 14, scale = 2)
  private BigDecimal total;

  protected Order() {}

  Order(Customer customer, List<Line> lines) {
    this.customerId = customer.getId();
    this.lines = lines;
    this.total = lines.stream().map(Line::getAmount).reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  public int getId() {
    return id;
  }

  public int getCustomerId() {
    return customerId;
  }

  public List<Line> getLines() {
    return lines;
  }

  public BigDecimal getTotal() {
    return total;
  }
}
