/** Declaring an application: routes, controllers, hierarchies, versions, links and the setup. */
@NullMarked
package dev.waypost;

import org.jspecify.annotations.NullMarked;
