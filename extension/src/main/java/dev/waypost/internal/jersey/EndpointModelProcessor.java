package dev.waypost.internal.jersey;

import jakarta.ws.rs.core.Configuration;
import org.glassfish.jersey.server.model.ModelProcessor;
import org.glassfish.jersey.server.model.Resource;
import org.glassfish.jersey.server.model.ResourceModel;

/**
 * Runs last, and undoes what other model processors did to an endpoint's resource. One that copies
 * methods, as Jersey MVC's does, loses how our actions' parameters are bound. And Jersey would
 * build up to three more invokers, for an OPTIONS request that our matcher has answered by then.
 */
record EndpointModelProcessor(JerseyHost host) implements ModelProcessor {
  @Override
  public ResourceModel processResourceModel(ResourceModel model, Configuration configuration) {
    return model;
  }

  @Override
  public ResourceModel processSubResource(ResourceModel model, Configuration configuration) {
    Resource resource = model.getResources().get(0);
    Resource mended = host.dispatchStage().mend(resource);
    return mended == resource ? model : new ResourceModel.Builder(true).addResource(mended).build();
  }
}
