/**
 * From an application's classes and setup to its table of endpoints, checked once at deployment.
 */
@NullMarked
package dev.waypost.internal.build;

import org.jspecify.annotations.NullMarked;
