package com.example;

import dev.waypost.Route;
import dev.waypost.security.Authorize;
import jakarta.ws.rs.GET;

@Route("orders")
public class Orders {
  @GET
  @Route("{id:even}")
  public String get(int id) {
    return "order " + id;
  }

  @GET
  @Route("report")
  @Authorize(roles = "admin")
  public String report() {
    return "report";
  }
}
