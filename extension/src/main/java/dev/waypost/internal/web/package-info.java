/** What Waypost reads from a WAR. Loaded only where the servlet API is. */
@NullMarked
package dev.waypost.internal.web;

import org.jspecify.annotations.NullMarked;
