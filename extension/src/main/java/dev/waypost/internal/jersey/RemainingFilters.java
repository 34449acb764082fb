package dev.waypost.internal.jersey;

import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.glassfish.jersey.internal.inject.Providers;
import org.glassfish.jersey.internal.util.ReflectionHelper;
import org.glassfish.jersey.model.internal.ComponentBag;
import org.glassfish.jersey.model.internal.RankedComparator;
import org.glassfish.jersey.model.internal.RankedProvider;
import org.glassfish.jersey.process.internal.AbstractChainableStage;
import org.glassfish.jersey.process.internal.Stage;
import org.glassfish.jersey.server.ApplicationHandler;
import org.glassfish.jersey.server.internal.monitoring.RequestEventImpl;
import org.glassfish.jersey.server.internal.process.RequestProcessingContext;
import org.glassfish.jersey.server.internal.routing.UriRoutingContext;

/**
 * The request filters that follow one of ours.
 *
 * @param stage the stage that runs them
 */
record RemainingFilters(
    List<ContainerRequestFilter> filters, AbstractChainableStage<RequestProcessingContext> stage) {

  static RemainingFilters after(Class<?> ours, JerseyHost host, RequestProcessingContext context) {
    var stage = host.reflection().filterStage(host.context(ApplicationHandler.class));
    List<ContainerRequestFilter> all = new ArrayList<>();
    if (ours.isAnnotationPresent(PreMatching.class)) {
      preMatching(host).forEach(all::add);
    } else {
      var routing = JerseyReflection.chainable(stage.getDefaultNext());
      stage = JerseyReflection.chainable(routing.getDefaultNext());
      listPostMatching(stage, context, all);
    }
    ContainerRequestFilter own = all.stream().filter(ours::isInstance).findFirst().orElseThrow();
    return new RemainingFilters(List.copyOf(all.subList(all.indexOf(own) + 1, all.size())), stage);
  }

  /** Jersey tells these to nobody, so they are looked up and ranked as it does. */
  private static Iterable<ContainerRequestFilter> preMatching(JerseyHost host) {
    List<RankedProvider<ContainerRequestFilter>> found = new ArrayList<>();
    for (RankedProvider<ContainerRequestFilter> filter :
        Providers.getAllRankedProviders(host.injection(), ContainerRequestFilter.class)) {
      Class<?> type = filter.getProvider().getClass();
      Set<Type> contracts = filter.getContractTypes();
      if (contracts != null && !contracts.contains(type)) {
        type = ReflectionHelper.theMostSpecificTypeOf(contracts);
      }
      if (type.isAnnotationPresent(PreMatching.class)) {
        int priority =
            host.configuration()
                .getContracts(type)
                .getOrDefault(
                    ContainerRequestFilter.class,
                    ComponentBag.modelFor(type).getPriority(ContainerRequestFilter.class));
        found.add(new RankedProvider<>(filter.getProvider(), priority));
      }
    }
    return Providers.sortRankedProviders(new RankedComparator<>(), found);
  }

  /** The stage tells these to a listener before it runs any, so ours stops it there. */
  private static void listPostMatching(
      Stage<RequestProcessingContext> stage,
      RequestProcessingContext real,
      List<ContainerRequestFilter> into) {
    try {
      stage.apply(
          new RequestProcessingContext(
              real.injectionManager(),
              real.request(),
              (UriRoutingContext) real.routingContext(),
              new RequestEventImpl.Builder(),
              event -> {
                event.getContainerRequestFilters().forEach(into::add);
                throw new CancellationException();
              }));
    } catch (CancellationException listed) {
      // No filter has run.
    }
  }
}
