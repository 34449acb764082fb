package dev.waypost.example;

import java.math.BigDecimal;
import java.util.List;

/** What a customer has bought, at the prices of that day. */
public record Order(int id, int customerId, List<Line> lines, BigDecimal total) {}
