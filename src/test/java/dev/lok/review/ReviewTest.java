package dev.lok.review;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lok.gather.UnreviewedItem;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// How findings are merged, ranked, counted and written, with no backend involved.
class ReviewTest {
  private static final String TITLE = "Division by zero";
  private static final UnreviewedItem IMAGE = new UnreviewedItem("logo.png", "binary", false);
  private static final UnreviewedItem UNANSWERED = new UnreviewedItem("b.py", "timed out", true);

  private static FindingLocation at(int line) {
    return new FindingLocation("a.py", line, 1, "line " + line, 0, false, "", "");
  }

  private static Finding finding(String backend, FindingLocation place, Finding.Claim claim) {
    return new Finding("", place, claim, List.of(backend), null);
  }

  private static Finding.Claim claim(Severity severity, String title) {
    return new Finding.Claim(severity, true, title, "", "");
  }

  private static Finding minor(String backend, int line, String title) {
    return finding(backend, at(line), claim(Severity.MINOR, title));
  }

  private static Finding ungrounded(Severity severity) {
    return finding(
        "a", FindingLocation.doubted("x.py", 9, "", "no such file"), claim(severity, "Invented"));
  }

  private static Review merged(Finding... findings) {
    return Review.of(List.of(new Review(List.of(findings), List.of(), 1, 0)));
  }

  @ParameterizedTest
  @CsvSource({"b, 6, 2", "b, 7, 1", "b, 13, 1", "b, 14, 2", "a, 11, 2", "a, 10, 1"})
  void oneProblemMergesWithinThreeLinesUnlessOneBackendReportsBothLines(
      String backend, int line, int count) {
    assertThat(merged(minor("a", 10, TITLE), minor(backend, line, TITLE)).findings())
        .hasSize(count);
  }

  @ParameterizedTest
  @CsvSource({"b, 10, 1", "a, 10, 2", "b, 11, 2"})
  void halfAlikeTitlesMergeOnlyOnOneLineFromTwoBackends(String backend, int line, int count) {
    assertThat(
            merged(
                    minor("a", 10, "Cache entry leaks memory"),
                    minor(backend, line, "Cache entry stays forever"))
                .findings())
        .hasSize(count);
  }

  @Test
  void theSameProblemInTwoFilesIsTwoFindings() {
    var elsewhere = new FindingLocation("b.py", 1, 1, "line 1", 0, false, "", "");
    assertThat(
            merged(minor("a", 1, TITLE), finding("b", elsewhere, claim(Severity.MINOR, TITLE)))
                .findings())
        .hasSize(2);
  }

  @Test
  void equalLinesFarApartAreTwoFindings() {
    var twin = new FindingLocation("a.py", 90, 1, "line 1", 1, false, "", "");
    assertThat(
            merged(minor("a", 1, TITLE), finding("b", twin, claim(Severity.MINOR, TITLE)))
                .findings())
        .hasSize(2);
  }

  @Test
  void oneSharedWordDoesNotMergeTitlesOfThreeWords() {
    assertThat(
            merged(minor("a", 1, "Counter overflows quickly"), minor("b", 1, "Counter lacks lock"))
                .findings())
        .hasSize(2);
  }

  @Test
  void aFindingJoinsTheMostSimilarOfSeveralOnItsLine() {
    Review review =
        merged(
            minor("a", 1, "Cache entry leaks memory"),
            minor("a", 1, "Cache entry stays forever"),
            minor("b", 1, "Cache entry stays forever"));
    assertThat(review.findings().getFirst())
        .returns("Cache entry stays forever", finding -> finding.claim().title())
        .returns(List.of("a", "b"), Finding::foundBy);
  }

  @Test
  void aFindingWithNoLineHasNullForItInJson() {
    assertThat(minor("a", 0, TITLE).toJson().get("line").isNull()).isTrue();
  }

  @Test
  void theGraverClaimLeadsAndTakesTheFixOfTheOther() {
    Finding mild =
        finding("a", at(1), new Finding.Claim(Severity.MINOR, true, TITLE, "x", "Test n."));
    Finding grave =
        finding("b", at(2), new Finding.Claim(Severity.IMPORTANT, true, TITLE, "y", ""));
    for (Review review : List.of(merged(mild, grave), merged(grave, mild))) {
      assertThat(review.findings())
          .singleElement()
          .returns(at(2), Finding::place)
          .returns(
              new Finding.Claim(Severity.IMPORTANT, true, TITLE, "y", "Test n."), Finding::claim);
    }
  }

  @Test
  void aFindingOfUnknownSeverityCountsForEveryGateEvenAfterAMerge() {
    Finding unrated = finding("a", at(1), new Finding.Claim(Severity.MINOR, false, TITLE, "", ""));
    assertThat(merged(minor("b", 1, TITLE)).atLeast(Severity.CRITICAL)).isZero();
    assertThat(merged(minor("b", 1, TITLE), unrated).atLeast(Severity.CRITICAL)).isOne();
    assertThat(merged(minor("b", 1, TITLE)).atLeast(Severity.MINOR)).isOne();
    assertThat(merged(ungrounded(Severity.CRITICAL)).atLeast(Severity.NITPICK)).isZero();
  }

  @Test
  void theRankIsGroundedThenUnrefutedThenSeverityThenAgreementThenPlace() {
    Review review =
        merged(
            ungrounded(Severity.CRITICAL),
            finding("a", at(10), claim(Severity.CRITICAL, "refuted"))
                .after(new Finding.Challenge("b", true, "no")),
            minor("a", 30, "later"),
            minor("a", 20, "earlier"),
            minor("a", 40, "agreed"),
            minor("b", 40, "agreed"),
            finding("a", at(50), claim(Severity.IMPORTANT, "grave")));
    assertThat(review.findings())
        .extracting(finding -> finding.claim().title())
        .containsExactly("grave", "agreed", "earlier", "later", "refuted", "Invented");
  }

  @Test
  void aBaselineDoesNotHideAGraverFindingOnTheSameLine() {
    Finding known = minor("a", 1, "Vague name");
    Set<String> baseline = Review.idsIn(ReviewMarkdown.of(merged(known)));
    Review next = merged(finding("a", at(1), claim(Severity.CRITICAL, TITLE)), known);
    assertThat(next.without(baseline).headline())
        .isEqualTo("1 finding: 1 critical. The baseline hides 1.");
  }

  @Test
  void theHeadlineSaysNoFindingsOnlyIfEverythingWasReviewed() {
    assertThat(new Review(List.of(), List.of(IMAGE), 1, 0).headline()).isEqualTo("No findings.");
    assertThat(new Review(List.of(), List.of(), 1, 2).headline())
        .isEqualTo("No new findings. The baseline hides 2.");
    assertThat(new Review(List.of(), List.of(), 0, 0).headline())
        .isEqualTo("There is nothing to review.");
    assertThat(new Review(List.of(), List.of(UNANSWERED), 1, 0).headline())
        .isEqualTo("The review is incomplete.");
  }

  private static Review sample() {
    Finding first =
        new Finding(
            "id1",
            at(3),
            new Finding.Claim(Severity.MINOR, true, TITLE, "n is 0", "if n:\n  go()"),
            List.of("a"),
            new Finding.Challenge("b", false, ""));
    Finding second = ungrounded(Severity.CRITICAL);
    return new Review(
        List.of(first, new Finding("id2", second.place(), second.claim(), List.of("a"), null)),
        List.of(IMAGE, UNANSWERED),
        1,
        0);
  }

  @Test
  void onlyAGroundedFindingIsAnnotatedOnItsLine() {
    assertThat(Annotations.of(sample()))
        .containsExactly(
            "::warning file=a.py,line=3,title=minor%3A Division by zero::n is 0%0AFix: if n:%0A  go()%0A(found by a; upheld by b; id1)",
            "::notice title=critical%3A Invented::x.py:9%0A(found by a; not grounded: no such file; id2)",
            "::error title=Not reviewed::b.py: timed out",
            "::notice title=Not reviewed::logo.png: binary");
  }

  @Test
  void markdownFencesTheQuoteAndAFixOfSeveralLinesAndListsWhatWasNotReviewed() {
    assertThat(ReviewMarkdown.of(sample()))
        .containsSubsequence(
            "**2 findings: 1 minor, 1 not grounded. The review is incomplete.**",
            "### minor: Division by zero",
            "upheld by b · id1\n\n```text\nline 3\n```\n\nn is 0\n\n**Fix:**\n\n```text\nif n:\n  go()\n```",
            "### critical: Invented",
            "id2\n\n### Not reviewed\n\n- ",
            "binary\n- ",
            "timed out");
  }
}
