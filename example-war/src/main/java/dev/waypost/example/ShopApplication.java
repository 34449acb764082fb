package dev.waypost.example;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;

/** Serves the shop under {@code /api}. It lists no classes, so the server finds them. */
@ApplicationPath("api")
public class ShopApplication extends Application {}
