/** A page that shows an application's routes. It is served only where the application mounts it. */
@NullMarked
package dev.waypost.explorer;

import org.jspecify.annotations.NullMarked;
