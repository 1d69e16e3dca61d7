package dev.lok.review;

import dev.lok.diagnostic.Annotation;
import dev.lok.diagnostic.MessageText;
import dev.lok.gather.UnreviewedItem;
import java.util.ArrayList;
import java.util.List;

/// Renders a review as GitHub Actions annotations.
public final class Annotations {
  private Annotations() {}

  public static List<String> of(Review review) {
    var lines = new ArrayList<String>();
    for (Finding finding : review.findings()) {
      FindingLocation place = finding.place();
      String title =
          MessageText.keyword(finding.claim().severity()) + ": " + finding.claim().title();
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
      UnreviewedItem.summary(
              review.unreviewedItems().stream()
                  .filter(unreviewed -> unreviewed.failed() == failed)
                  .toList(),
              20)
          .forEach(
              line ->
                  lines.add(
                      new Annotation(failed ? "error" : "notice", "", 0, "Not reviewed", line)
                          .text()));
    }
    return lines;
  }
}
