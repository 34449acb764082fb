/** The servlet container: the classes, descriptors and start-up of a WAR. */
@NullMarked
package dev.waypost.internal.servlet;

import org.jspecify.annotations.NullMarked;
