package dev.waypost.example;

import java.math.BigDecimal;

/** One product in an order. Lines count from 1. */
public record Line(int number, int productId, String name, int quantity, BigDecimal amount) {}
