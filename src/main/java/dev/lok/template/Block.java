package dev.lok.template;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// A part of a parsed template.
sealed interface Block {
  record Text(String text) implements Block {}

  record Print(ExprNode value) implements Block {}

  record Assign(String name, ExprNode value) implements Block {}

  record Branch(ExprNode test, List<Block> body) {}

  record If(List<Branch> branches, List<Block> otherwise) implements Block {}

  record For(
      List<String> names,
      ExprNode items,
      @Nullable ExprNode filter,
      List<Block> body,
      List<Block> otherwise)
      implements Block {}
}
