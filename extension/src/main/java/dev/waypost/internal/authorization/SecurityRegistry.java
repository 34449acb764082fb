package dev.waypost.internal.authorization;

import dev.waypost.internal.declaration.ComponentFactory;
import dev.waypost.internal.declaration.ComponentReference;
import dev.waypost.internal.declaration.DeploymentErrors;
import dev.waypost.internal.endpoint.NamedScheme;
import dev.waypost.security.AccessPolicy;
import dev.waypost.security.AuthenticationScheme;
import dev.waypost.security.Guard;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** The schemes and policies that an application has named. It changes only during deployment. */
public final class SecurityRegistry {
  final Map<String, AccessPolicy> policies = new HashMap<>();

  private final Map<String, NamedScheme> schemes = new HashMap<>();
  private final SchemeDecorator decorator;
  private final ComponentFactory container;
  private final DeploymentErrors mistakes;
  private String defaultScheme = NamedScheme.CONTAINER;

  // Also the names whose class could not be created, which is mistake enough.
  private final Set<String> schemeNames = new TreeSet<>();
  private final Set<String> policyNames = new TreeSet<>();

  public SecurityRegistry(
      SchemeDecorator decorator, ComponentFactory container, DeploymentErrors mistakes) {
    this.decorator = decorator;
    this.container = container;
    this.mistakes = mistakes;
    addScheme(NamedScheme.CONTAINER, ComponentReference.of(new ContainerScheme()));
  }

  public void addScheme(String name, ComponentReference<AuthenticationScheme> reference) {
    mistakes.claim("scheme", name, schemeNames);
    container
        .get(reference, DeploymentErrors.SETUP, mistakes)
        .ifPresent(
            scheme -> schemes.put(name, new NamedScheme(name, decorator.decorate(name, scheme))));
  }

  public void addPolicy(String name, ComponentReference<AccessPolicy> reference) {
    mistakes.claim("policy", name, policyNames);
    container
        .get(reference, DeploymentErrors.SETUP, mistakes)
        .ifPresent(policy -> policies.put(name, policy));
  }

  public void setDefaultScheme(String name) {
    require("scheme", name, schemeNames, DeploymentErrors.SETUP);
    defaultScheme = schemes.containsKey(name) ? name : NamedScheme.CONTAINER;
  }

  public NamedScheme defaultScheme() {
    return Objects.requireNonNull(schemes.get(defaultScheme));
  }

  public Map<String, NamedScheme> schemes() {
    return Collections.unmodifiableMap(schemes);
  }

  /** Notes the schemes and the policy that a guard names and nobody registered. */
  public void check(Guard guard, Object place) {
    guard.allowedSchemes().forEach(name -> require("scheme", name, schemeNames, place));
    guard.policyName().ifPresent(name -> require("policy", name, policyNames, place));
  }

  private void require(String kind, String name, Set<String> known, Object place) {
    if (!known.contains(name)) {
      mistakes.add(
          place,
          "No " + kind + " is named `" + name + "`.",
          DeploymentErrors.didYouMean(name, known)
              + "Register it with app.%s(\"%s\", ...).".formatted(kind, name));
    }
  }
}
