package sepl.document;

import java.util.List;

/** One part of an answer, as plain data. */
public sealed interface Block
        permits Block.Paragraph,
                Block.Aside,
                Block.Ruling,
                Block.Display,
                Block.Verbatim,
                Block.Outline,
                Block.Table,
                Block.Steps,
                Block.Folded,
                Block.Picture,
                Problem {
    <R> R accept(Visitor<R> visitor);

    /** One method for each kind of block. */
    interface Visitor<R> {
        R visitParagraph(Paragraph paragraph);

        R visitAside(Aside aside);

        R visitRuling(Ruling ruling);

        R visitDisplay(Display display);

        R visitVerbatim(Verbatim verbatim);

        R visitOutline(Outline outline);

        R visitTable(Table table);

        R visitSteps(Steps steps);

        R visitFolded(Folded folded);

        R visitPicture(Picture picture);

        R visitProblem(Problem problem);
    }

    static Block say(Object... parts) {
        return new Paragraph(Prose.of(parts));
    }

    /** A sentence or two. */
    record Paragraph(Prose prose) implements Block {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitParagraph(this);
        }
    }

    /** A confirmation that matters only to someone who is typing, such as that a name is now defined. */
    record Aside(Prose prose) implements Block {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitAside(this);
        }
    }

    /** A verdict, and words that follow it on its line. */
    record Ruling(Verdict verdict, Prose remark) implements Block {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitRuling(this);
        }
    }

    /** Notation on lines of its own. */
    record Display(Notation notation) implements Block {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitDisplay(this);
        }
    }

    /** Source text, shown as it is. */
    record Verbatim(String text) implements Block {
        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitVerbatim(this);
        }
    }

    /** Claims, each with its reasons indented below it. */
    record Outline(List<Derivation> items) implements Block {
        public Outline {
            items = List.copyOf(items);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitOutline(this);
        }
    }

    /** Rows of equal length. The list of headings is empty if there are none. */
    record Table(List<String> headings, List<List<Prose>> rows) implements Block {
        public Table {
            headings = List.copyOf(headings);
            rows = List.copyOf(rows);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitTable(this);
        }
    }

    /** Consecutive steps of a computation that has {@code total} in all. */
    record Steps(List<Step> steps, int total) implements Block {
        public Steps {
            steps = List.copyOf(steps);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitSteps(this);
        }
    }

    /** Blocks that a notebook shows on request. */
    record Folded(String title, List<Block> blocks, Otherwise otherwise) implements Block {
        /** What a format that cannot fold does with them. */
        public enum Otherwise {
            SHOWN,
            LEFT_OUT
        }

        public Folded {
            blocks = List.copyOf(blocks);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitFolded(this);
        }
    }

    /** One or more graphs, drawn one below another. */
    record Picture(List<Graph> graphs, Purpose purpose) implements Block {
        /** Why a picture is there, which decides where it is shown. */
        public enum Purpose {
            /** The statement asked for it. */
            REQUESTED,
            /** The statement asked for its Graphviz source. */
            SOURCE,
            /** It shows what the words do not. */
            EXPLAINING,
            /** It shows a model that is printed too. */
            EXTRA
        }

        public Picture {
            graphs = List.copyOf(graphs);
        }

        @Override
        public <R> R accept(Visitor<R> visitor) {
            return visitor.visitPicture(this);
        }
    }
}
