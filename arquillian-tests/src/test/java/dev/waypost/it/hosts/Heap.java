package dev.waypost.it.hosts;

import dev.waypost.Route;
import jakarta.ws.rs.GET;
import java.lang.management.ManagementFactory;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;

/** What is alive in the server's JVM after a full collection. */
@Route("heap")
public class Heap {
  /** One line for each class and loader, and a last one of totals. */
  @GET
  public String histogram() throws JMException {
    return (String)
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "gcClassHistogram",
                new Object[] {new String[0]},
                new String[] {String[].class.getName()});
  }

  static long instances(String histogram, String className) {
    return rows(histogram)
        .filter(row -> row[3].equals(className))
        .mapToLong(row -> Long.parseLong(row[1]))
        .sum();
  }

  /** Without the arrays that the collector leaves in gaps which it has not yet closed. */
  static long bytes(String histogram) {
    return rows(histogram)
        .filter(row -> !row[3].equals("[I") && !row[3].contains("Filler"))
        .mapToLong(row -> Long.parseLong(row[2]))
        .sum();
  }

  /** Rank, instances, bytes and class name. */
  private static Stream<String[]> rows(String histogram) {
    return histogram
        .lines()
        .map(line -> line.strip().split("\\s+"))
        .filter(row -> row[0].endsWith(":"));
  }
}
