package dev.waypost.internal.links;

import dev.waypost.internal.declaration.HandlerMethod;
import dev.waypost.internal.endpoint.RouteEndpoint;
import dev.waypost.routing.LinkException;
import java.io.Serializable;
import java.lang.invoke.MethodType;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Method;
import java.util.List;

/**
 * The method that a serializable method reference names.
 *
 * @param receiver the class before the two colons, as the class file spells it
 */
record MethodReference(String receiver, String name, String descriptor) {

  static MethodReference of(Serializable reference) {
    try {
      Method writeReplace = reference.getClass().getDeclaredMethod("writeReplace");
      writeReplace.setAccessible(true);
      SerializedLambda lambda = (SerializedLambda) writeReplace.invoke(reference);
      String call = lambda.getInstantiatedMethodType();
      return new MethodReference(
          call.substring(1, call.indexOf(';') + 1),
          lambda.getImplMethodName(),
          lambda.getImplMethodSignature());
    } catch (ReflectiveOperationException | RuntimeException e) {
      throw new LinkException(
          "Cannot read the method reference: "
              + e
              + ". Write it as in Orders::get, in a package that is open to Waypost.");
    }
  }

  /** The endpoints of this method: those of the receiver itself, or else of its subtypes. */
  List<RouteEndpoint> among(List<RouteEndpoint> namesakes) {
    List<RouteEndpoint> all =
        namesakes.stream()
            .filter(
                endpoint ->
                    HandlerMethod.lineage(endpoint.resourceClass()).stream()
                        .anyMatch(this::isReceiver))
            .filter(
                endpoint ->
                    endpoint.member().declarations().stream()
                        .anyMatch(
                            method ->
                                MethodType.methodType(
                                        method.getReturnType(), method.getParameterTypes())
                                    .descriptorString()
                                    .equals(descriptor)))
            .toList();
    List<RouteEndpoint> own =
        all.stream().filter(endpoint -> isReceiver(endpoint.resourceClass())).toList();
    return own.isEmpty() ? all : own;
  }

  private boolean isReceiver(Class<?> type) {
    return type.descriptorString().equals(receiver);
  }

  @Override
  public String toString() {
    return receiver.replaceAll(".*[/$]|;", "") + "::" + name;
  }
}
