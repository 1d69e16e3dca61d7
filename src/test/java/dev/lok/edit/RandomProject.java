package dev.lok.edit;

import dev.lok.edit.parse.Hunk;
import dev.lok.edit.parse.LineCursor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/// A few files, and what an answer is meant to make of them.
record RandomProject(List<Change> changes) {
  /// Each line of `lines` starts with a space, `+` or `-`. An empty path stands for no file.
  record Change(String from, String to, List<List<String>> hunks, List<String> lines) {
    String before() {
      return LineCursor.text(new Hunk(lines).before());
    }

    String after() {
      return LineCursor.text(new Hunk(lines).after());
    }

    String path() {
      return to.isEmpty() ? from : to;
    }
  }

  private static final List<String> PATHS =
      List.of(
          "main.py",
          "src/lib.rs",
          "app/(shop)/[id]/page.tsx",
          "routes/$id.tsx",
          "docs/old notes.md",
          "café.txt",
          "Makefile",
          "a/b.c");

  private static final List<String> SHAPES =
      List.of(
          "value_%d = compute(x)",
          "    return items[%d]",
          "\tcall(\"a\\\\b\", %d);",
          "- item %d",
          "-- note %d",
          "++count%d;",
          "<input {...rest} key={%d} />",
          "# step %d",
          "{\"n\": %d}");

  static RandomProject of(Random random, boolean deletes, boolean renames) {
    var paths = new ArrayList<>(PATHS);
    Collections.shuffle(paths, random);
    var changes = new ArrayList<Change>();
    for (int file = 1 + random.nextInt(3); file > 0; file--) {
      String path = paths.removeLast();
      int first = 1000 * file;
      int kind = random.nextInt(6);
      if (kind == 0) {
        var lines = new ArrayList<>(List.of("+import os"));
        lines.addAll(lines(random, "+", first, 3));
        changes.add(whole("", path, lines));
      } else if (kind == 1 && deletes) {
        changes.add(whole(path, "", lines(random, "-", first, 3)));
      } else {
        changes.add(edited(random, path, kind == 2 && renames ? paths.removeLast() : path, first));
      }
    }
    return new RandomProject(changes);
  }

  Map<String, String> before() {
    var files = new TreeMap<String, String>();
    changes.forEach(change -> files.put(change.from, change.before()));
    files.remove("");
    return files;
  }

  Map<String, String> after() {
    var files = new TreeMap<String, String>();
    changes.forEach(change -> files.put(change.to, change.after()));
    files.remove("");
    return files;
  }

  private static Change whole(String from, String to, List<String> lines) {
    return new Change(from, to, List.of(lines), lines);
  }

  private static Change edited(Random random, String from, String to, int first) {
    var hunks = new ArrayList<List<String>>();
    var all = new ArrayList<>(List.of(" import sys"));
    for (int count = 1 + random.nextInt(3); count > 0; count--) {
      int number = first + 100 * count;
      int removed = random.nextInt(3);
      var hunk = new ArrayList<>(lines(random, " ", number, 1 + random.nextInt(2)));
      hunk.addAll(lines(random, "-", number + 10, removed));
      hunk.addAll(lines(random, "+", number + 20, (removed == 0 ? 1 : 0) + random.nextInt(3)));
      hunk.addAll(lines(random, " ", number + 30, random.nextInt(3)));
      hunks.add(hunk);
      all.addAll(hunk);
      all.addAll(lines(random, " ", number + 40, 4));
    }
    return new Change(from, to, hunks, all);
  }

  /// Every line has a number of its own, so each hunk fits in one place.
  private static List<String> lines(Random random, String sign, int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(number -> sign + SHAPES.get(random.nextInt(SHAPES.size())).formatted(number))
        .toList();
  }
}
