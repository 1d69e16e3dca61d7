package dev.lok.template;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// A part of a parsed template.
sealed interface Block {
  record Text(String text) implements Block {}

  record Print(Expr value) implements Block {}

  record Assign(String name, Expr value) implements Block {}

  record Branch(Expr test, List<Block> body) {}

  record If(List<Branch> branches, List<Block> otherwise) implements Block {}

  record For(
      List<String> names,
      Expr items,
      @Nullable Expr filter,
      List<Block> body,
      List<Block> otherwise)
      implements Block {}
}
