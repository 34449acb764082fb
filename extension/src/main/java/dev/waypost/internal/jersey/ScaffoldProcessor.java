package dev.waypost.internal.jersey;

import jakarta.annotation.Priority;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Configuration;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.glassfish.hk2.api.Factory;
import org.glassfish.jersey.server.ContainerRequest;
import org.glassfish.jersey.server.ExtendedResourceContext;
import org.glassfish.jersey.server.model.ModelProcessor;
import org.glassfish.jersey.server.model.Parameter;
import org.glassfish.jersey.server.model.Resource;
import org.glassfish.jersey.server.model.ResourceModel;
import org.glassfish.jersey.server.spi.AbstractContainerLifecycleListener;
import org.glassfish.jersey.server.spi.ContainerLifecycleListener;
import org.glassfish.jersey.server.spi.internal.ValueParamProvider;
import org.jspecify.annotations.Nullable;

/**
 * Lends Jersey's model a root that no request matches, and takes it out again once Jersey has read
 * it. The root's locator has Jersey set up the building of sub-resources. Its children name our
 * classes, since Jersey offers a class to CDI and EJB only if it is a handler in the root model.
 */
public final class ScaffoldProcessor implements ModelProcessor {
  private static final String UNREACHABLE = "{waypost:[^\\s\\S]}";

  /** Marks the locator's parameter, which Jersey asks about once its model is final. */
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.PARAMETER)
  public @interface BuildTrigger {}

  /** A class apart, since Jersey warns of a resource that is also a provider. */
  public static final class EmptyLocator {
    /** The root's locator, which finds nothing. */
    public @Nullable Resource locate(@BuildTrigger ContainerRequest request) {
      return null;
    }
  }

  private final JerseyHost host;

  ScaffoldProcessor(JerseyHost host) {
    this.host = host;
    Hk2Bindings services = new Hk2Bindings(host.injection());
    services.instance(ValueParamProvider.class, new FinalModelHook(), 0);
    services.resource(ContainerLifecycleListener.class, new FinalStagesHook(), Singleton.class);
  }

  static boolean isScaffold(Resource root) {
    return UNREACHABLE.equals(root.getPath());
  }

  @Override
  public ResourceModel processResourceModel(ResourceModel model, Configuration configuration) {
    if (!host.applicationClasses().usesWaypost()) {
      return model;
    }
    Resource.Builder root = Resource.builder(UNREACHABLE).extended(true);
    root.addMethod()
        .handledBy(
            new EmptyLocator(),
            EndpointDispatchStage.method(EmptyLocator.class, "locate", ContainerRequest.class));
    Method any = EndpointDispatchStage.method(Object.class, "toString");
    int count = 0;
    for (Class<?> type : host.applicationClasses().handlers()) {
      if (host.instances().registered(type) == null) {
        root.addChildResource(Integer.toString(count++))
            .addMethod()
            .handledBy(type, any)
            .handlingMethod(any);
        if (configuration.isRegistered(type)) {
          new Hk2Bindings(host.injection()).rescope(type);
        }
        host.instances().bindResource(type);
      }
    }
    return new ResourceModel.Builder(new ArrayList<>(model.getResources()), false)
        .addResource(root.build())
        .build();
  }

  @Override
  public ResourceModel processSubResource(ResourceModel model, Configuration configuration) {
    return model;
  }

  /** The final model, once the table has been built from it. A mistake stops deployment here. */
  private ResourceModel checkedModel() {
    host.built();
    return host.context(ExtendedResourceContext.class).getResourceModel();
  }

  /** Jersey routes by its runtime model, which exists by now. Listeners and WADL read the other. */
  private final class FinalModelHook implements ValueParamProvider {
    @Override
    public @Nullable Function<ContainerRequest, ?> getValueProvider(Parameter parameter) {
      if (!parameter.isAnnotationPresent(BuildTrigger.class)) {
        return null;
      }
      ResourceModel model = checkedModel();
      List.of(model.getResources(), model.getRootResources())
          .forEach(roots -> roots.removeIf(ScaffoldProcessor::isScaffold));
      return request -> request;
    }

    @Override
    public PriorityType getPriority() {
      return Priority.HIGH;
    }
  }

  /** Jersey looks its listeners up when it has built its routers from the runtime model. */
  private final class FinalStagesHook implements Factory<ContainerLifecycleListener> {
    @Override
    public ContainerLifecycleListener provide() {
      checkedModel()
          .getRuntimeResourceModel()
          .getRuntimeResources()
          .removeIf(root -> isScaffold(root.getResources().get(0)));
      return new AbstractContainerLifecycleListener() {};
    }

    @Override
    public void dispose(ContainerLifecycleListener listener) {
      // It holds nothing.
    }
  }
}
