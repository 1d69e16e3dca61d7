package dev.lok.scenario;

import static java.util.stream.Collectors.joining;

import java.util.Random;

/// Seeded random text, made of the pieces that parsers care about.
public final class Noise {
  private Noise() {}

  public static String of(Random random, int mostPieces, String... pieces) {
    return random
        .ints(random.nextInt(mostPieces + 1), 0, pieces.length)
        .mapToObj(i -> pieces[i])
        .collect(joining());
  }
}
