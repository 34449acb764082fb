package dev.waypost.internal.jersey;

import jakarta.ws.rs.core.Configuration;
import org.glassfish.jersey.server.model.ModelProcessor;
import org.glassfish.jersey.server.model.Resource;
import org.glassfish.jersey.server.model.ResourceModel;

/**
 * Runs after all other model processors. One that copies methods, as Jersey MVC's does, loses how
 * our actions' parameters are bound.
 */
record CopiedMethodRestorer(JerseyHost host, EndpointDispatchStage dispatchStage)
    implements ModelProcessor {
  @Override
  public ResourceModel processResourceModel(ResourceModel model, Configuration configuration) {
    return model;
  }

  @Override
  public ResourceModel processSubResource(ResourceModel model, Configuration configuration) {
    Resource resource = model.getResources().get(0);
    Resource mended = dispatchStage.mend(resource);
    return mended == resource ? model : new ResourceModel.Builder(true).addResource(mended).build();
  }
}
