package dev.lok.review;

import dev.lok.diagnostic.Annotation;
import dev.lok.diagnostic.Words;
import dev.lok.material.Gap;
import java.util.ArrayList;
import java.util.List;

/// A review as the workflow commands of GitHub Actions.
public final class Annotations {
  private Annotations() {}

  public static List<String> of(Review review) {
    var lines = new ArrayList<String>();
    for (Finding finding : review.findings()) {
      Place place = finding.place();
      String title = Words.keyword(finding.claim().severity()) + ": " + finding.claim().title();
      lines.add(
          place.isGrounded()
              ? new Annotation(
                      finding.claim().severity().level("notice"),
                      place.file(),
                      place.line(),
                      title,
                      finding.body())
                  .text()
              : new Annotation("notice", "", 0, title, place.label() + "\n" + finding.body())
                  .text());
    }
    for (boolean failed : List.of(true, false)) {
      Gap.summary(review.gaps().stream().filter(gap -> gap.failed() == failed).toList(), 20)
          .forEach(
              line ->
                  lines.add(
                      new Annotation(failed ? "error" : "notice", "", 0, "Not reviewed", line)
                          .text()));
    }
    return lines;
  }
}
