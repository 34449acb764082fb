package com.example;

import dev.waypost.AppBuilder;
import dev.waypost.WaypostSetup;
import dev.waypost.pipeline.Middleware;

public class Setup implements WaypostSetup {
  @Override
  public void configure(AppBuilder app) {
    app.constraint("even", value -> value.matches("[0-9]*[02468]"));
    app.use(Middleware.before(exchange -> exchange.responseHeaders().add("X-Setup", "ran")));
  }
}
