package dev.waypost.example;

import com.fasterxml.jackson.annotation.JsonIgnore;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.math.BigDecimal;

/** Something that the shop sells. */
@Entity
@Table(name = "shop_product")
public class Product {
  @Id
  @GeneratedValue(strategy = GenerationType.SEQUENCE, generator = "shop_product_id")
  @SequenceGenerator(
      name = "shop_product_id",
      sequenceName = "shop_product_id",
      initialValue = 5,
      allocationSize = 1)
  private int id;

  private String barcode = "";
  private String name;

  @Column(precision = 8, scale = 2)
  private BigDecimal price;

  /** JPA checks and raises it at each update. {@link ShopSetup} makes it the ETag. */
  @Version @JsonIgnore private long version;

  protected Product() {}

  void describeAs(NewProduct description) {
    name = description.name().strip();
    price = description.price().setScale(2);
  }

  void assignBarcode() {
    barcode = Barcodes.forProduct(id);
  }

  long version() {
    return version;
  }

  public int getId() {
    return id;
  }

  public String getBarcode() {
    return barcode;
  }

  public String getName() {
    return name;
  }

  public BigDecimal getPrice() {
    return price;
  }
}
