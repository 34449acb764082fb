package dev.waypost.it.security;

import jakarta.ws.rs.GET;

/** Gives a resource one GET method that declares no guard. */
public abstract class Answering {
  @GET
  public String get() {
    return "ran";
  }
}
