package dev.lok.review;

import static java.util.stream.Collectors.groupingBy;

import dev.lok.files.Sha256;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Merges the findings that are about one place and one problem, ranks them, and gives them ids.
final class Ranking {
  private static final int NEARBY_LINES = 3;

  // How alike two findings must be to merge. A backend seldom reports one problem twice.
  private static final double ON_ONE_LINE = 0.33;
  private static final double ON_ONE_LINE_FROM_ONE_BACKEND = 0.7;
  private static final double ON_NEARBY_LINES = 0.6;
  private static final Comparator<Finding> ORDER =
      Comparator.<Finding, Boolean>comparing(finding -> !finding.place().isGrounded())
          .thenComparing(Finding::isRefuted)
          .thenComparing(finding -> finding.claim().severity())
          .thenComparingInt(finding -> -finding.foundBy().size())
          .thenComparing(finding -> finding.place().file())
          .thenComparingInt(finding -> finding.place().line());

  private Ranking() {}

  static List<Finding> of(List<Finding> findings) {
    // One line first: a backend that reports two nearby lines means two problems.
    return identified(
        findings.stream()
            .collect(
                groupingBy(
                    finding -> finding.place().file(), LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .flatMap(
                inFile ->
                    merged(merged(inFile, Ranking::areOnOneLine), Ranking::areNeighbours).stream())
            .toList());
  }

  private static List<Finding> merged(List<Finding> findings, BiPredicate<Finding, Finding> same) {
    var kept = new ArrayList<Finding>();
    for (Finding next : findings) {
      IntStream.range(0, kept.size())
          .filter(i -> same.test(kept.get(i), next))
          .boxed()
          .max(Comparator.comparingDouble(i -> Likeness.of(kept.get(i).claim(), next.claim())))
          .ifPresentOrElse(i -> kept.set(i, joined(kept.get(i), next)), () -> kept.add(next));
    }
    return kept;
  }

  private static boolean areOnOneLine(Finding a, Finding b) {
    Place here = a.place();
    Place there = b.place();
    return here.isGrounded() == there.isGrounded()
        && (here.isGrounded()
            ? here.line() == there.line() && here.deleted() == there.deleted()
            : here.quote().equals(there.quote()))
        && Likeness.of(a.claim(), b.claim())
            >= (Collections.disjoint(a.foundBy(), b.foundBy())
                ? ON_ONE_LINE
                : ON_ONE_LINE_FROM_ONE_BACKEND);
  }

  private static boolean areNeighbours(Finding a, Finding b) {
    return a.place().isGrounded() == b.place().isGrounded()
        && Math.abs(a.place().line() - b.place().line()) <= NEARBY_LINES
        && Collections.disjoint(a.foundBy(), b.foundBy())
        && Likeness.of(a.claim(), b.claim()) >= ON_NEARBY_LINES;
  }

  /// The graver claim stands for both.
  private static Finding joined(Finding a, Finding b) {
    Finding lead = b.claim().severity().compareTo(a.claim().severity()) < 0 ? b : a;
    Finding.Claim claim = lead.claim();
    return new Finding(
        lead.id(),
        lead.place(),
        new Finding.Claim(
            claim.severity(),
            claim.severity() == Severity.CRITICAL || (a.claim().isRated() && b.claim().isRated()),
            claim.title(),
            claim.detail(),
            claim.fix().isEmpty() ? a.claim().fix() + b.claim().fix() : claim.fix()),
        Stream.concat(a.foundBy().stream(), b.foundBy().stream()).distinct().toList(),
        lead.challenge());
  }

  /// An id comes from the file and the text of the line, since numbers move and models reword.
  ///
  /// Where several share both, the least grave goes first, so a graver one that joins it is new.
  private static List<Finding> identified(List<Finding> findings) {
    var taken = new HashSet<String>();
    var named = new ArrayList<Finding>();
    for (Finding each :
        findings.stream()
            .sorted(
                Comparator.<Finding, Boolean>comparing(finding -> finding.id().isEmpty())
                    .thenComparing(finding -> finding.claim().severity(), Comparator.reverseOrder())
                    .thenComparingInt(finding -> finding.place().line())
                    .thenComparing(finding -> finding.claim().title()))
            .toList()) {
      String id = each.id();
      for (int n = 0; id.isEmpty() || !taken.add(id); n++) {
        Place place = each.place();
        id =
            Sha256.hex(
                    String.join(
                        "\n",
                        place.file(),
                        Quote.squeezed(place.quote()),
                        place.isGrounded() + " " + place.deleted() + " " + place.twins() + " " + n))
                .substring(0, 16);
      }
      named.add(new Finding(id, each.place(), each.claim(), each.foundBy(), each.challenge()));
    }
    return sorted(named);
  }

  static List<Finding> sorted(List<Finding> findings) {
    return findings.stream().sorted(ORDER).toList();
  }
}
