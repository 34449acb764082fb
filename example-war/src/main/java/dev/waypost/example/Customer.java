package dev.waypost.example;

/** A buyer, who signs in as {@code account}. */
public record Customer(int id, String account, String name) {}
