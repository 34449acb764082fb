package dev.waypost.internal.jersey;

import dev.waypost.internal.declaration.LocatorIntrospector;
import dev.waypost.internal.declaration.ResourceIntrospector;
import dev.waypost.internal.support.OptionalLibraries;
import jakarta.inject.Singleton;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.ContainerResponseFilter;
import jakarta.ws.rs.core.Configuration;
import jakarta.ws.rs.ext.ReaderInterceptor;
import jakarta.ws.rs.ext.WriterInterceptor;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.glassfish.jersey.server.model.ModelProcessor;
import org.glassfish.jersey.server.model.Resource;
import org.glassfish.jersey.server.model.ResourceMethod;
import org.glassfish.jersey.server.model.ResourceModel;
import org.glassfish.jersey.server.spi.ContainerLifecycleListener;

/** Takes our methods out of Jersey's model. Plain resources are left as they are. */
record ResourceModelEditor(JerseyHost host, FilterRequirements requirements)
    implements ModelProcessor {
  @Override
  public ResourceModel processResourceModel(ResourceModel model, Configuration configuration) {
    // Under OSGi, Jersey does not find the class that would have replaced this one on a reload.
    if (host.injection().isShutdown()) {
      throw new IllegalStateException(
          "Waypost cannot start from the configuration of an application that has stopped."
              + " Hand Container.reload a new ResourceConfig.");
    }
    ApplicationClasses applicationClasses = host.applicationClasses();
    applicationClasses.settle(host.instances());
    model
        .getResources()
        .forEach(
            resource ->
                handlerTypes(resource)
                    .filter(ResourceIntrospector::isOurs)
                    .forEach(applicationClasses.classes()::add));
    // What locators return is not listed with an application's classes.
    LocatorIntrospector locators = new LocatorIntrospector(host.members());
    model.getResources().stream()
        .filter(resource -> !hasNoLocator(resource))
        .flatMap(ResourceModelEditor::handlerTypes)
        .flatMap(type -> locators.reach(type).stream())
        .filter(
            type ->
                ResourceIntrospector.isOurs(type)
                    && LocatorIntrospector.hasNoPrefix(type)
                    && !ResourceIntrospector.isController(type))
        .forEach(applicationClasses.classes()::add);
    if (!applicationClasses.usesWaypost()) {
      return model;
    }
    host.reflection(); // Stops deployment on a Jersey that lacks a member.
    List<Resource> roots = new ArrayList<>(model.getResources());
    Set<Class<?>> present =
        roots.stream().flatMap(ResourceModelEditor::handlerTypes).collect(Collectors.toSet());
    applicationClasses.app().classes.stream()
        .filter(
            type ->
                !present.contains(type)
                    && Resource.isAcceptable(type)
                    && Resource.getPath(type) != null)
        .map(Resource::from)
        .forEach(roots::add);
    applicationClasses.classes().stream()
        .filter(
            type ->
                !present.contains(type)
                    && !applicationClasses.app().classes.contains(type)
                    && Resource.getPath(type) != null)
        .map(Resource::from)
        .forEach(roots::add);
    roots.replaceAll(this::withoutOurs);
    roots.removeIf(
        root ->
            root.getAllMethods().isEmpty()
                && root.getChildResources().isEmpty()
                && !model.getResources().contains(root));
    addFilters(!applicationClasses.app().global.isEmpty());
    return new ResourceModel.Builder(roots, false).build();
  }

  @Override
  public ResourceModel processSubResource(ResourceModel model, Configuration configuration) {
    requirements.pastRoots();
    Resource resource = model.getResources().get(0);
    Resource edited = host.dispatchStage().made(resource) ? resource : withoutOurs(resource);
    return edited == resource ? model : new ResourceModel.Builder(true).addResource(edited).build();
  }

  /** Bound only now, so that an application which uses nothing of ours has no filter of ours. */
  private void addFilters(boolean globalMiddleware) {
    Hk2Bindings services = new Hk2Bindings(host.injection());
    if (globalMiddleware) {
      services.instance(ContainerRequestFilter.class, new GlobalMiddlewareFilter(host), 0);
    }
    services.resource(
        ContainerLifecycleListener.class, new DispatchStageInstaller(host), Singleton.class);
    ParamInjectionAdapter.register(host);
    services.instance(ReaderInterceptor.class, new CharsetInterceptor(), Integer.MAX_VALUE);
    services.instance(WriterInterceptor.class, new AcceptInterceptor(host), Integer.MAX_VALUE);
    if (OptionalLibraries.isPresent("jakarta.validation.Validator")) {
      ElementValidator.register(host, services);
    }
    services.instance(
        ContainerResponseFilter.class, new ResourceEntityFilter(host), Integer.MAX_VALUE);
    services.instance(
        ContainerResponseFilter.class, new UnwindingFilter(host), UnwindingFilter.OUTERMOST);
  }

  private static boolean hasNoLocator(Resource resource) {
    return resource.getResourceLocator() == null
        && resource.getChildResources().stream().allMatch(ResourceModelEditor::hasNoLocator);
  }

  private static Stream<Class<?>> handlerTypes(Resource resource) {
    return Stream.concat(
        resource.getHandlerClasses().stream(),
        resource.getHandlerInstances().stream().map(Object::getClass));
  }

  private Resource withoutOurs(Resource resource) {
    if (handlerTypes(resource).noneMatch(ResourceIntrospector::hasAnyRoute)) {
      return resource;
    }
    Resource.Builder copy = Resource.builder().path(resource.getPath()).name(resource.getName());
    copyPlain(resource, copy);
    for (Resource child : resource.getChildResources()) {
      if (!child.getAllMethods().stream().allMatch(this::isOurs)) {
        copyPlain(child, copy.addChildResource(child.getPath()));
      }
    }
    return copy.build();
  }

  private void copyPlain(Resource from, Resource.Builder to) {
    for (ResourceMethod method : from.getAllMethods()) {
      if (!isOurs(method)) {
        ResourceMethod.Builder copy =
            to.addMethod(method)
                .encodedParameters(
                    host.plain()
                        .member(method.getInvocable())
                        .onMethodOrClass(Encoded.class)
                        .isPresent());
        if (method.isSse()) { // Jersey's copy loses this, and @Encoded.
          copy.sse();
        }
      }
    }
  }

  private boolean isOurs(ResourceMethod method) {
    return ResourceIntrospector.isRouted(host.plain().member(method.getInvocable()));
  }
}
