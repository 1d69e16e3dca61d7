package dev.lok.review;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/// The lines of a file or a diff, prepared once so that each quote is compared with few of them.
///
/// The lines are grouped in blocks. Each block has a Bloom filter of the runs of six characters
/// that start in it, and a search skips the blocks that lack a run of the quote.
final class SearchableLines {
  private static final int BLOCK_LINES = 128;
  private static final int RUN = 6;
  private static final int BITS_PER_CHAR = 8;
  private static final Pattern WHITE_SPACE = Pattern.compile("[\\s\\h]+");

  /// @param lowest the least line number in it
  /// @param mask one less than the size of `runs`, which is a power of two
  private record Block(int index, int lowest, int highest, BitSet runs, int mask) {
    int distanceTo(int line) {
      return Math.max(0, Math.max(lowest - line, line - highest));
    }
  }

  private final List<SourceLine> lines;

  /// The comparable form of all lines, with nothing between them.
  private final String code;

  /// Where each line starts in `code`, and then where the last one ends.
  private final int[] starts;

  private final List<Block> blocks = new ArrayList<>();
  private @Nullable SearchableLines undeleted;

  SearchableLines(List<SourceLine> lines) {
    this.lines = lines;
    starts = new int[lines.size() + 1];
    var joined = new StringBuilder(lines.stream().mapToInt(line -> line.text().length()).sum());
    for (int i = 0; i < lines.size(); i++) {
      starts[i + 1] = joined.append(comparable(lines.get(i).text())).length();
    }
    code = joined.toString();
    for (int first = 0; first < lines.size(); first += BLOCK_LINES) {
      blocks.add(blockAt(first));
    }
  }

  /// Models change the quotation marks of code, to spare themselves the escapes of JSON.
  static String comparable(String code) {
    return WHITE_SPACE.matcher(code).replaceAll("").replace('"', '\'');
  }

  int size() {
    return lines.size();
  }

  int numberAt(int index) {
    return lines.get(index).number();
  }

  String code() {
    return code;
  }

  /// Where that line starts in [#code]. Past the last line, it is the end.
  int startOf(int index) {
    return starts[Math.min(index, lines.size())];
  }

  SearchableLines withoutDeleted() {
    if (undeleted == null) {
      List<SourceLine> kept = lines.stream().filter(line -> !line.deleted()).toList();
      undeleted = kept.size() == lines.size() ? this : new SearchableLines(kept);
    }
    return undeleted;
  }

  /// Of the lines whose index matches, the nearest to line `near`. On a tie, a line that is not
  /// deleted wins, and then the first.
  ///
  /// @param pieces comparable texts that all stand within `span` lines, starting at any match
  Optional<SourceLine> nearest(int near, List<String> pieces, int span, IntPredicate matches) {
    int[] runs =
        pieces.stream()
            .flatMapToInt(
                piece -> IntStream.rangeClosed(0, piece.length() - RUN).map(at -> hash(piece, at)))
            .toArray();
    Comparator<Integer> order =
        Comparator.<Integer>comparingInt(index -> Math.abs(numberAt(index) - near))
            .thenComparing(index -> lines.get(index).deleted())
            .thenComparingInt(index -> index);
    Integer best = null;
    for (Block block :
        blocks.stream().sorted(Comparator.comparingInt(each -> each.distanceTo(near))).toList()) {
      if (best != null && block.distanceTo(near) > Math.abs(numberAt(best) - near)) {
        break;
      }
      if (mayHold(block.index, block.index + Math.ceilDiv(span, BLOCK_LINES), runs)) {
        int first = block.index * BLOCK_LINES;
        for (int i = first; i < Math.min(first + BLOCK_LINES, lines.size()); i++) {
          if (matches.test(i) && (best == null || order.compare(i, best) < 0)) {
            best = i;
          }
        }
      }
    }
    return Optional.ofNullable(best).map(lines::get);
  }

  private boolean mayHold(int firstBlock, int lastBlock, int[] runs) {
    for (int run : runs) {
      boolean isSet = false;
      for (int i = firstBlock; !isSet && i <= lastBlock && i < blocks.size(); i++) {
        isSet = blocks.get(i).runs.get(run & blocks.get(i).mask);
      }
      if (!isSet) {
        return false;
      }
    }
    return true;
  }

  private Block blockAt(int first) {
    int end = Math.min(first + BLOCK_LINES, lines.size());
    int bits = Integer.highestOneBit(Math.clamp(starts[end] - starts[first], 8, 1 << 24));
    int mask = bits * BITS_PER_CHAR - 1;
    var runs = new BitSet(mask + 1);
    for (int at = starts[first]; at < starts[end] && at + RUN <= code.length(); at++) {
      runs.set(hash(code, at) & mask);
    }
    IntSummaryStatistics numbers =
        IntStream.range(first, end).map(this::numberAt).summaryStatistics();
    return new Block(first / BLOCK_LINES, numbers.getMin(), numbers.getMax(), runs, mask);
  }

  private static int hash(String text, int from) {
    int hash = 0;
    for (int i = from; i < from + RUN; i++) {
      hash = (hash + text.charAt(i)) * 0x9E3779B1;
    }
    return hash ^ (hash >>> 15);
  }
}
