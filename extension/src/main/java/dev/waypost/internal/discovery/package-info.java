/** Finding an application's classes without loading those that have nothing to do with Waypost. */
@NullMarked
package dev.waypost.internal.discovery;

import org.jspecify.annotations.NullMarked;
