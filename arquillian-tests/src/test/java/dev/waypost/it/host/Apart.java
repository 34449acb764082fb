package dev.waypost.it.host;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Keeps a nested class, and the classes inside it, out of the application around it, so that a test
 * can deploy it alone: {@code deploy(App.of(Other.class))}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Apart {}
