package dev.waypost.internal.jersey;

import dev.waypost.WaypostSetup;
import dev.waypost.internal.declaration.ComponentReference;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.discovery.WaypostDependents;
import jakarta.ws.rs.core.Configuration;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds an application's one setup, in every place where it can be declared. */
final class SetupFinder {
  private final Configuration configuration;
  private final DeploymentErrors mistakes;
  private final List<ComponentReference<WaypostSetup>> setups = new ArrayList<>();
  private final List<Class<?>> producers = new ArrayList<>();

  SetupFinder(Configuration configuration, DeploymentErrors mistakes) {
    this.configuration = configuration;
    this.mistakes = mistakes;
  }

  /** Takes a setup that the application made itself. The same one twice counts once. */
  void add(WaypostSetup setup) {
    if (!has(
        known ->
            setup.equals(known.instance())
                || (known.type() == setup.getClass() && isStateless(known.type())))) {
      setups.add(new ComponentReference<>(setup.getClass(), setup));
    }
  }

  /**
   * The setup, if there is one. Stops deployment if there are several.
   *
   * @param classes those that the application lists or has scanned
   */
  Optional<ComponentReference<WaypostSetup>> choose(
      Collection<Class<?>> classes, JerseyComponentFactory instances) {
    setupsAmong(configuration.getInstances()).forEach(this::add);
    List<WaypostSetup> supplied = new ArrayList<>(produced(classes, instances));
    supplied.addAll(instances.bound(WaypostSetup.class));
    setupsAmong(ClassScanner.layers(configuration))
        .filter(application -> !classes.contains(application.getClass()))
        .forEach(supplied::add);
    // A container may be asked twice for one setup, and may hide it behind a proxy.
    List<ComponentReference<WaypostSetup>> made = List.copyOf(setups);
    supplied.stream()
        .filter(setup -> made.stream().noneMatch(known -> known.type().isInstance(setup)))
        .forEach(this::add);
    classes.stream()
        .filter(WaypostDependents::isSetup)
        .filter(type -> !has(known -> known.type() == type))
        .filter(type -> supplied.stream().noneMatch(type::isInstance))
        .forEach(
            type -> setups.add(ComponentReference.ofClass(type.asSubclass(WaypostSetup.class))));
    check(classes);
    return setups.stream().findFirst();
  }

  /** The classes of the setups that were taken, and of the CDI beans that produced them. */
  Stream<Class<?>> taken() {
    return Stream.concat(setups.stream().map(ComponentReference::type), producers.stream());
  }

  /** A CDI producer is the application's if its class is, or if its product was handed over. */
  private List<WaypostSetup> produced(
      Collection<Class<?>> classes, JerseyComponentFactory instances) {
    List<WaypostSetup> products = new ArrayList<>();
    for (var producer : instances.producers(WaypostSetup.class)) {
      boolean listed = classes.contains(producer.getKey());
      if (listed || !setups.isEmpty()) {
        WaypostSetup product = producer.getValue().get();
        if (listed || has(known -> known.type() == product.getClass())) {
          products.add(product);
          producers.add(producer.getKey());
        }
      }
    }
    return products;
  }

  private void check(Collection<Class<?>> classes) {
    List<Class<?>> unusable =
        setups.isEmpty()
            ? classes.stream().filter(WaypostDependents::isUnusableSetup).toList()
            : List.of();
    for (Class<?> type : unusable) {
      mistakes.add(
          type,
          "This WaypostSetup is abstract or has no name, and the application has no other, so its"
              + " middleware and guards would not run.",
          "Make it a concrete public class, extend it with one, or hand an instance to"
              + " WaypostFeature.of.");
    }
    if (setups.size() > 1) {
      mistakes.add(
          "WaypostSetup",
          "The application has several: "
              + setups.stream()
                  .sorted(Comparator.comparing(setup -> setup.type().getName()))
                  .map(ComponentReference::name)
                  .collect(Collectors.joining(", "))
              + ".",
          "Keep one, and have it call the others as classes that do not implement WaypostSetup;"
              + " or have each Application list its own.");
    }
    if (setups.size() > 1 || !unusable.isEmpty()) {
      mistakes.report();
    }
  }

  private boolean has(Predicate<ComponentReference<WaypostSetup>> test) {
    return setups.stream().anyMatch(test);
  }

  private static Stream<WaypostSetup> setupsAmong(Collection<?> objects) {
    return objects.stream().filter(WaypostSetup.class::isInstance).map(WaypostSetup.class::cast);
  }

  private static boolean isStateless(Class<?> type) {
    return HandlerMethod.lineage(type).stream()
        .flatMap(each -> Stream.of(each.getDeclaredFields()))
        .allMatch(field -> Modifier.isStatic(field.getModifiers()));
  }
}
