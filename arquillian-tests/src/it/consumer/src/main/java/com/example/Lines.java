package com.example;

import dev.waypost.Route;
import jakarta.ws.rs.GET;

@Route(parent = Orders.class, value = "{id:even}/lines")
public class Lines {
  @GET
  public String list(int id) {
    return "lines of " + id;
  }
}
