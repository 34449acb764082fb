package dev.waypost.example;

import jakarta.enterprise.context.ApplicationScoped;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The shop's data, in memory, in place of a database. */
@ApplicationScoped
public class Store {
  private final Map<Integer, Product> products = new TreeMap<>();
  private final List<Customer> customers =
      List.of(
          new Customer(1, "library", "Town library"), new Customer(2, "school", "Primary school"));
  private final List<Order> orders = new ArrayList<>();
  private int lastProductId;

  public Store() {
    Product pen = insertProduct("Fountain pen", new BigDecimal("24.50"));
    Product ink = insertProduct("Blue ink", new BigDecimal("6.90"));
    Product notebook = insertProduct("Notebook", new BigDecimal("4.20"));
    insertProduct("Pencil", new BigDecimal("0.80"));
    insertOrder(customers.get(0), List.of(line(1, pen, 1), line(2, ink, 2)));
    insertOrder(customers.get(1), List.of(line(1, notebook, 30)));
  }

  public synchronized List<Product> products() {
    return List.copyOf(products.values());
  }

  public synchronized Optional<Product> product(int id) {
    return Optional.ofNullable(products.get(id));
  }

  public synchronized Product add(NewProduct product) {
    return insertProduct(product.name().strip(), product.price().setScale(2));
  }

  public synchronized void remove(Product product) {
    products.remove(product.id());
  }

  public List<Customer> customers() {
    return customers;
  }

  public synchronized List<Order> orders() {
    return List.copyOf(orders);
  }

  /** Places an order, or throws {@link UnknownProductException} and places nothing. */
  public synchronized Order place(Customer customer, NewOrder order) {
    List<Line> lines = new ArrayList<>();
    for (NewOrder.Item item : order.lines()) {
      Product product =
          product(item.productId())
              .orElseThrow(() -> new UnknownProductException(item.productId()));
      lines.add(line(lines.size() + 1, product, item.quantity()));
    }
    return insertOrder(customer, lines);
  }

  private Product insertProduct(String name, BigDecimal price) {
    int id = ++lastProductId;
    Product product = new Product(id, Barcodes.forProduct(id), name, price);
    products.put(id, product);
    return product;
  }

  private Order insertOrder(Customer customer, List<Line> lines) {
    BigDecimal total = lines.stream().map(Line::amount).reduce(BigDecimal.ZERO, BigDecimal::add);
    Order order = new Order(orders.size() + 1, customer.id(), List.copyOf(lines), total);
    orders.add(order);
    return order;
  }

  private static Line line(int number, Product product, int quantity) {
    BigDecimal amount = product.price().multiply(BigDecimal.valueOf(quantity));
    return new Line(number, product.id(), product.name(), quantity, amount);
  }
}
