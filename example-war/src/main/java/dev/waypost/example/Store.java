package dev.waypost.example;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The shop's queries. They run in the transaction that {@link ShopSetup} gives each request. */
@ApplicationScoped
public class Store {
  @PersistenceContext private EntityManager entities;

  /** For a Jakarta EE server, which injects an entity manager that follows the transaction. */
  public Store() {}

  /** For a host that makes its own entity managers. */
  protected Store(EntityManager entities) {
    this.entities = entities;
  }

  /** One page of the catalogue, cut by the database. */
  public List<Product> products(int skip, int take) {
    return entities
        .createQuery("select p from Product p order by p.id", Product.class)
        .setFirstResult(skip)
        .setMaxResults(take)
        .getResultList();
  }

  public long productCount() {
    return entities.createQuery("select count(p) from Product p", Long.class).getSingleResult();
  }

  /** By {@code locate}, since {@code like} would take a client's % and _ for wildcards. */
  public List<Product> productsNamed(String part) {
    return entities
        .createQuery(
            "select p from Product p where locate(:part, lower(p.name)) > 0 order by p.id",
            Product.class)
        .setParameter("part", part.toLowerCase(Locale.ROOT))
        .getResultList();
  }

  public Optional<Product> product(int id) {
    return Optional.ofNullable(entities.find(Product.class, id));
  }

  public Optional<Product> productWith(String barcode) {
    return entities
        .createQuery("select p from Product p where p.barcode = :barcode", Product.class)
        .setParameter("barcode", barcode)
        .getResultList()
        .stream()
        .findFirst();
  }

  public Product add(NewProduct description) {
    Product product = new Product();
    product.describeAs(description);
    entities.persist(product);
    entities.flush(); // The barcode is made from the generated id.
    product.assignBarcode();
    return product;
  }

  public void remove(Product product) {
    entities.remove(product);
  }

  public List<Customer> customers() {
    return entities
        .createQuery("select c from Customer c order by c.id", Customer.class)
        .getResultList();
  }

  public Optional<Customer> customer(int id) {
    return Optional.ofNullable(entities.find(Customer.class, id));
  }

  public List<Order> orders(Customer customer) {
    return entities
        .createQuery(
            "select o from ShopOrder o where o.customerId = :customer order by o.id", Order.class)
        .setParameter("customer", customer.getId())
        .getResultList();
  }

  public Optional<Order> order(Customer customer, int id) {
    return entities
        .createQuery(
            "select o from ShopOrder o where o.customerId = :customer and o.id = :id", Order.class)
        .setParameter("customer", customer.getId())
        .setParameter("id", id)
        .getResultList()
        .stream()
        .findFirst();
  }

  /** Places an order, or throws {@link UnknownProductException} and places nothing. */
  public Order place(Customer customer, NewOrder wanted) {
    List<Line> lines = new ArrayList<>();
    for (NewOrder.Item item : wanted.lines()) {
      Product product =
          product(item.productId())
              .orElseThrow(() -> new UnknownProductException(item.productId()));
      lines.add(new Line(lines.size() + 1, product, item.quantity()));
    }
    Order order = new Order(customer, lines);
    entities.persist(order);
    entities.flush(); // The caller links to the generated id.
    return order;
  }

  public Sales.Summary sales() {
    Object[] row =
        entities
            .createQuery("select count(o), sum(o.total) from ShopOrder o", Object[].class)
            .getSingleResult();
    return new Sales.Summary(
        ((Number) row[0]).intValue(), row[1] instanceof BigDecimal sum ? sum : BigDecimal.ZERO);
  }
}
