package sepl.restrict.types;

import java.util.Arrays;

/** A growing table of numbers. It grows by pages, so that no row is ever copied. */
final class Rows {
    /** In the place of a row's number. */
    static final int NONE = -1;

    private static final int ROWS_OF_A_PAGE = 512;

    private final int width;
    private int[][] pages = new int[4][];
    private int size;

    Rows(int width) {
        this.width = width;
    }

    int size() {
        return size;
    }

    /** The number of a new row of zeros. */
    int add() {
        if (size % ROWS_OF_A_PAGE == 0) {
            int page = size / ROWS_OF_A_PAGE;
            pages = page < pages.length ? pages : Arrays.copyOf(pages, 2 * page);
            pages[page] = new int[ROWS_OF_A_PAGE * width];
        }
        return size++;
    }

    int get(int row, int column) {
        return pages[row / ROWS_OF_A_PAGE][row % ROWS_OF_A_PAGE * width + column];
    }

    void set(int row, int column, int value) {
        pages[row / ROWS_OF_A_PAGE][row % ROWS_OF_A_PAGE * width + column] = value;
    }
}
