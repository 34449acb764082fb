package dev.waypost.example;

import dev.waypost.security.AllowAnonymous;
import io.swagger.v3.jaxrs2.integration.resources.OpenApiResource;
import jakarta.ws.rs.Path;

/** The shop's OpenAPI document: swagger-core writes it, and Waypost adds the routes. */
@Path("docs/openapi.{type:json|yaml}")
@AllowAnonymous
public class ApiDocument extends OpenApiResource {}
