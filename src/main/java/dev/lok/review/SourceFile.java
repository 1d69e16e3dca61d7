package dev.lok.review;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// A whole file under review, indexed once for all the findings in it.
final class SourceFile {
  private final List<SourceLine> lines;

  /// For each text without its white space, the first line that has it.
  private final Map<String, Integer> firstWithText = new HashMap<>();

  /// The same number for each line, by its index.
  private final int[] firstTwin;

  /// Each line as a [#key], sorted, so that the lines with one text stand together in their order.
  private final long[] byText;

  private @Nullable SearchableLines searchable;

  SourceFile(String text) {
    lines = SourceLine.allIn(text);
    firstTwin = new int[lines.size()];
    byText = new long[lines.size()];
    for (int i = 0; i < lines.size(); i++) {
      int number = i + 1;
      firstTwin[i] =
          firstWithText.computeIfAbsent(Quote.squeezed(lines.get(i).text()), _ -> number);
      byText[i] = key(firstTwin[i], number);
    }
    Arrays.sort(byText);
  }

  /// A finding that is grounded in a diff never needs this.
  SearchableLines searchable() {
    if (searchable == null) {
      searchable = new SearchableLines(lines);
    }
    return searchable;
  }

  /// How many lines above that one have its text. It may be a row of a diff that the file lacks.
  int twinsAbove(SourceLine line) {
    if (line.deleted()) {
      return 0;
    }
    int index = line.number() - 1;
    int first =
        index >= 0 && index < lines.size() && lines.get(index).equals(line)
            ? firstTwin[index]
            : firstWithText.getOrDefault(Quote.squeezed(line.text()), 0);
    return countBelow(key(first, line.number())) - countBelow(key(first, 0));
  }

  private int countBelow(long key) {
    int at = Arrays.binarySearch(byText, key);
    return at < 0 ? -at - 1 : at;
  }

  private static long key(int firstTwin, int number) {
    return ((long) firstTwin << Integer.SIZE) + number;
  }
}
