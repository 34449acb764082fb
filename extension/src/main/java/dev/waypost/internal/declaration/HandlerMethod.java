package dev.waypost.internal.declaration;

import dev.waypost.ActionName;
import dev.waypost.Controller;
import dev.waypost.internal.support.Exceptions;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A method as one class has it.
 *
 * @param owner the class that is served, which may inherit the method
 * @param declarations the implementation, then the methods that it overrides, nearest first
 */
public record HandlerMethod(Class<?> owner, List<Method> declarations) {
  /** A class, its superclasses and then all their interfaces, each before its own supertypes. */
  public static List<Class<?>> lineage(Class<?> type) {
    List<Class<?>> all = new ArrayList<>();
    for (Class<?> c = type; c != null && c != Object.class; c = c.getSuperclass()) {
      all.add(c);
    }
    for (int i = 0; i < all.size(); i++) {
      for (Class<?> contract : all.get(i).getInterfaces()) {
        int earlier = all.indexOf(contract);
        if (earlier >= 0) {
          all.remove(earlier);
          i -= earlier < i ? 1 : 0;
        }
        all.add(contract);
      }
    }
    return all;
  }

  /** The annotation on a class, or else on its nearest supertype. */
  public static <A extends Annotation> Optional<A> onClass(Class<?> owner, Class<A> type) {
    return nearest(lineage(owner), type);
  }

  private static <A extends Annotation> Optional<A> nearest(
      List<? extends AnnotatedElement> elements, Class<A> type) {
    for (AnnotatedElement element : elements) {
      A found = element.getDeclaredAnnotation(type);
      if (found != null) {
        return Optional.of(found);
      }
    }
    return Optional.empty();
  }

  public Method method() {
    return declarations.get(0);
  }

  public <A extends Annotation> Optional<A> onMethod(Class<A> type) {
    return nearest(declarations, type);
  }

  public <A extends Annotation> Optional<A> onMethodOrClass(Class<A> type) {
    return onMethod(type).or(() -> onClass(owner, type));
  }

  /** The class's name as a controller. */
  public static String controllerName(Class<?> type) {
    String simple = type.getSimpleName();
    return onClass(type, Controller.class)
        .map(Controller::value)
        .filter(name -> !name.isEmpty())
        .orElseGet(() -> less(simple, simple.endsWith("Resource") ? "Resource" : "Controller"));
  }

  /** The nearest declaration that was compiled with its parameters' names. */
  public Optional<Method> named() {
    return declarations.stream()
        .filter(
            method -> method.getParameterCount() == 0 || method.getParameters()[0].isNamePresent())
        .findFirst();
  }

  public List<String> parameterNames() {
    return Stream.of(named().orElse(method()).getParameters())
        .map(parameter -> parameter.getName())
        .toList();
  }

  public String actionName() {
    return onMethod(ActionName.class)
        .map(ActionName::value)
        .orElseGet(() -> less(method().getName(), "Async"));
  }

  private static String less(String name, String suffix) {
    return name.endsWith(suffix) && !name.equals(suffix)
        ? name.substring(0, name.length() - suffix.length())
        : name;
  }

  /** Calls the method, and throws what it throws. */
  public @Nullable Object invoke(Object resource, @Nullable Object[] arguments) {
    // An EJB with a business interface is an instance of that alone.
    Method method =
        declarations.stream()
            .filter(each -> each.getDeclaringClass().isInstance(resource))
            .findFirst()
            .orElse(method());
    try {
      return method.invoke(resource, arguments);
    } catch (InvocationTargetException e) {
      throw Exceptions.rethrow(Objects.requireNonNullElse(e.getCause(), e));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("Cannot call " + this, e);
    }
  }

  /** The short form for messages, such as {@code Orders.get(int)}. */
  @Override
  public String toString() {
    return owner.getSimpleName()
        + "."
        + method().getName()
        + Stream.of(method().getParameterTypes())
            .map(Class::getSimpleName)
            .collect(Collectors.joining(", ", "(", ")"));
  }
}
