package dev.waypost.it.host.war;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;

/** The application of a test WAR that brings none. */
@ApplicationPath("api")
public class EmptyApplication extends Application {}
