package dev.waypost.it.host;

import java.net.URL;
import java.util.ArrayList;
import java.util.List;

/** Stands in for a servlet container's {@code lib}: shows a WAR that much of the class path. */
final class ContainerLoader extends ClassLoader {
  /**
   * HK2 defines a proxy of a servlet type beside that type, which here is on the test's class path
   * with another HK2. So both must agree on the interface that every proxy implements, and on what
   * it throws.
   */
  static final List<String> HK2_PROXY_TYPES =
      List.of("org.glassfish.hk2.api.ProxyCtl", "org.glassfish.hk2.api.MultiException");

  private static final ClassLoader TESTS = ContainerLoader.class.getClassLoader();

  private final List<String> shared =
      new ArrayList<>(List.of("jakarta/annotation/", "jakarta/servlet/"));

  /** Shows the Servlet API, and the container's own packages, such as {@code org/apache/juli/}. */
  ContainerLoader(String... packages) {
    super(ClassLoader.getPlatformClassLoader());
    shared.addAll(List.of(packages));
    HK2_PROXY_TYPES.forEach(type -> shared.add(type.replace('.', '/')));
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    if (shared.stream().noneMatch(name.replace('.', '/')::startsWith)) {
      throw new ClassNotFoundException(name);
    }
    return TESTS.loadClass(name);
  }

  @Override
  protected URL findResource(String name) {
    return shared.stream().anyMatch(name::startsWith) ? TESTS.getResource(name) : null;
  }
}
