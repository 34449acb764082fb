package dev.waypost.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/** The values of one measure, round by round. */
record Sample(List<Double> values) {
  static Sample of(double... values) {
    return new Sample(Arrays.stream(values).boxed().toList());
  }

  /** Divides round by round, so that noise which both sides met cancels. */
  Sample over(Sample other) {
    return combine(other, (a, b) -> a / b);
  }

  Sample minus(Sample other) {
    return combine(other, (a, b) -> a - b);
  }

  private Sample combine(Sample other, DoubleBinaryOperator operator) {
    return of(
        IntStream.range(0, Math.min(values.size(), other.values.size()))
            .mapToDouble(i -> operator.applyAsDouble(values.get(i), other.values.get(i)))
            .toArray());
  }

  double median() {
    return (ranked((values.size() - 1) / 2) + ranked(values.size() / 2)) / 2;
  }

  /** The lower end of the median's 95% confidence interval; with few values, the least of them. */
  double low() {
    return ranked(margin());
  }

  double high() {
    return ranked(values.size() - 1 - margin());
  }

  private int margin() {
    return Math.max(0, (int) Math.round(values.size() / 2.0 - 0.98 * Math.sqrt(values.size())) - 1);
  }

  private double ranked(int rank) {
    return values.stream().sorted().toList().get(rank);
  }
}
