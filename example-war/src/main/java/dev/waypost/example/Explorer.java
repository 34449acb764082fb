package dev.waypost.example;

import dev.waypost.Route;
import dev.waypost.explorer.RouteExplorer;
import dev.waypost.security.Authorize;

/** Mounts the route explorer, for admins alone. */
@Route("explorer")
@Authorize(roles = "admin")
public class Explorer extends RouteExplorer {}
