package sepl.render;

/** An upright rectangle in an SVG picture, in pixels. */
record Area(double left, double top, double right, double bottom) {
    static Area around(Point centre, double width, double height) {
        return new Area(
                centre.x() - width / 2, centre.y() - height / 2, centre.x() + width / 2, centre.y() + height / 2);
    }

    static Area between(Point one, Point other) {
        return around(one, 0, 0).with(around(other, 0, 0));
    }

    double width() {
        return right - left;
    }

    Area grown(double margin) {
        return new Area(left - margin, top - margin, right + margin, bottom + margin);
    }

    /** The least area that holds both. */
    Area with(Area other) {
        return new Area(
                Math.min(left, other.left),
                Math.min(top, other.top),
                Math.max(right, other.right),
                Math.max(bottom, other.bottom));
    }

    boolean overlaps(Area other) {
        return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
    }

    /** Whether the segment enters it: their bounds overlap, and it has corners on both sides of the segment's line. */
    boolean isCrossed(Point from, Point to) {
        if (!overlaps(between(from, to))) {
            return false;
        }
        double dx = to.x() - from.x();
        double dy = to.y() - from.y();
        double centre = dx * ((top + bottom) / 2 - from.y()) - dy * ((left + right) / 2 - from.x());
        return Math.abs(centre) < (Math.abs(dx) * (bottom - top) + Math.abs(dy) * width()) / 2;
    }
}
