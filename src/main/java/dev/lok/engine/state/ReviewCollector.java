package dev.lok.engine.state;

import dev.lok.engine.event.StepAddress;
import dev.lok.gather.ReviewedFiles;
import dev.lok.review.Review;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Pattern;

/// The reviews of one run, and what its `gather` steps looked at. A loop's last turn counts.
public final class ReviewCollector {
  private final SortedMap<String, Review> reviews = new ConcurrentSkipListMap<>();
  private final Map<String, ReviewedFiles> editions = new ConcurrentHashMap<>();

  public void add(StepAddress at, Review review) {
    reviews.put(key(at), review);
  }

  public void add(StepAddress at, ReviewedFiles reviewedFiles) {
    editions.put(key(at), reviewedFiles);
  }

  public Optional<ReviewedFiles> gatheredBy(StepAddress at) {
    return Optional.ofNullable(editions.get(key(at)));
  }

  /// That of the step, or of the steps of the workflow that it runs.
  public Optional<Review> of(StepAddress at) {
    return merged(
        reviews.entrySet().stream()
            .filter(each -> each.getKey().matches(Pattern.quote(key(at)) + "([/\\[].*)?"))
            .map(Map.Entry::getValue)
            .toList());
  }

  public Optional<Review> whole() {
    return merged(List.copyOf(reviews.values()));
  }

  private static Optional<Review> merged(List<Review> some) {
    return some.size() > 1 ? Optional.of(Review.of(some)) : some.stream().findFirst();
  }

  private static String key(StepAddress at) {
    return at.label().replaceAll("#\\d+(?=/|$)", "");
  }
}
