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

/// Indexes the lines of a file or diff, so that each quote is compared with only a few of them.
///
/// The lines are grouped in blocks. Each block has a Bloom filter of the six-character runs that
/// start in it. A search skips the blocks that lack one of the quote's runs.
final class SearchableLines {
  private static final int BLOCK_LINES = 128;
  private static final int RUN = 6;
  private static final int BITS_PER_CHAR = 8;
  private static final Pattern WHITE_SPACE = Pattern.compile("[\\s\\h]+");

  /// One block of lines with its Bloom filter.
  ///
  /// @param lowest the lowest line number in the block
  /// @param mask one less than the size of `runs`, which is a power of two
  private record Block(int index, int lowest, int highest, BitSet runs, int mask) {
    int distanceTo(int line) {
      return Math.max(0, Math.max(lowest - line, line - highest));
    }
  }

  private final List<SourceLine> lines;

  /// The [#comparable] form of all lines, concatenated.
  private final String code;

  /// The offset of each line in `code`, followed by the end of the last line.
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

  /// Normalises white space and quotation marks. Models change the quotation marks to avoid JSON
  /// escapes.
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

  /// Returns a line's offset in [#code], or the end for an index past the last line.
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

  /// Returns the matching line that is nearest to line `near`. On a tie, a line that is not deleted
  /// wins, and then the earlier one.
  ///
  /// @param pieces comparable texts that all occur within `span` lines of any match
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
