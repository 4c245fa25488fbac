package sepl.product;

import java.awt.geom.Line2D;
import java.awt.geom.Point2D;
import java.awt.geom.Rectangle2D;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;

/** What a reader sees in an SVG picture. It is read from the file, and shares no code with the layout. */
final class Geometry {
    /** The width of a character of DejaVu Sans Mono, for a font size of 1. */
    private static final double ADVANCE = 0.602;

    /** A text with the room that its ink takes. */
    record Text(String words, Rectangle2D area, double size, boolean isVariable) {}

    /** A field, a frame or a cross, with the caption that was written last before it. */
    record Box(Rectangle2D area, String caption) {}

    final Rectangle2D page;
    final List<Text> texts = new ArrayList<>();
    final List<Box> boxes = new ArrayList<>();

    /** The corners of each line. That of an arrow ends at its tip. */
    final List<List<Point2D>> lines = new ArrayList<>();

    private String caption = "";

    Geometry(String svg) {
        try {
            Element root = DocumentBuilderFactory.newInstance()
                    .newDocumentBuilder()
                    .parse(new ByteArrayInputStream(svg.getBytes(StandardCharsets.UTF_8)))
                    .getDocumentElement();
            double[] view = numbers(root.getAttribute("viewBox"));
            page = new Rectangle2D.Double(view[0], view[1], view[2], view[3]);
            read(root, 0, 0);
        } catch (IOException | ParserConfigurationException | SAXException e) {
            throw new AssertionError(svg, e);
        }
    }

    private static double[] numbers(String text) {
        return Arrays.stream(text.replaceAll("[^-0-9.]+", " ").strip().split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private static double number(Element element, String attribute, double otherwise) {
        return element.hasAttribute(attribute) ? Double.parseDouble(element.getAttribute(attribute)) : otherwise;
    }

    private void read(Element parent, double left, double top) {
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
            if (child instanceof Element element) {
                add(element, left, top);
            }
        }
    }

    private void add(Element element, double left, double top) {
        double x = left + number(element, "x", 0);
        double y = top + number(element, "y", 0);
        String tag = element.getTagName();
        if (tag.equals("g")) {
            double[] by = numbers(element.getAttribute("transform"));
            read(element, left + by[0], top + by[1]);
        } else if (tag.equals("text")) {
            addText(element, x, y);
        } else if (tag.equals("rect") && element.hasAttribute("x")) {
            Rectangle2D area = new Rectangle2D.Double(x, y, number(element, "width", 0), number(element, "height", 0));
            boxes.add(new Box(area, caption));
        } else if (tag.equals("path") && element.getAttribute("d").contains("l18")) {
            double[] start = numbers(element.getAttribute("d"));
            boxes.add(new Box(new Rectangle2D.Double(left + start[0] - 5, top + start[1] - 5, 28, 28), caption));
        } else if (tag.startsWith("poly")) {
            double[] all = numbers(element.getAttribute("points"));
            List<Point2D> points = new ArrayList<>();
            for (int i = 0; i < all.length; i += 2) {
                points.add(new Point2D.Double(left + all[i], top + all[i + 1]));
            }
            if (tag.equals("polyline")) {
                lines.add(points);
            } else {
                List<Point2D> shaft = lines.get(lines.size() - 1);
                shaft.set(shaft.size() - 1, points.get(0));
            }
        }
    }

    private void addText(Element element, double x, double y) {
        String words = element.getTextContent();
        double size = number(element, "font-size", 14);
        double width = ADVANCE * size * words.length();
        double start = element.hasAttribute("text-anchor") ? x - width / 2 : x;
        Rectangle2D area = new Rectangle2D.Double(start, y - 0.76 * size, width, 0.95 * size);
        texts.add(new Text(words, area, size, element.hasAttribute("font-style")));
        if (size < 14) {
            caption = words;
        }
    }

    Text text(String words) {
        return texts.stream()
                .filter(text -> text.words.equals(words))
                .findFirst()
                .orElseThrow();
    }

    static Rectangle2D grown(Rectangle2D area, double by) {
        return new Rectangle2D.Double(
                area.getX() - by, area.getY() - by, area.getWidth() + 2 * by, area.getHeight() + 2 * by);
    }

    private static List<Line2D> segments(List<Point2D> line) {
        List<Line2D> segments = new ArrayList<>();
        for (int i = 1; i < line.size(); i++) {
            segments.add(new Line2D.Double(line.get(i - 1), line.get(i)));
        }
        return segments;
    }

    /** How often two lines meet. */
    long crossings() {
        long crossings = 0;
        for (int i = 0; i < lines.size(); i++) {
            for (List<Point2D> other : lines.subList(0, i)) {
                for (Line2D segment : segments(lines.get(i))) {
                    crossings += segments(other).stream()
                            .filter(segment::intersectsLine)
                            .count();
                }
            }
        }
        return crossings;
    }

    /** All that overlaps, coincides or lies off the page. */
    List<String> faults() {
        List<String> faults = new ArrayList<>();
        for (int i = 0; i < texts.size(); i++) {
            Text text = texts.get(i);
            if (!page.contains(text.area)) {
                faults.add("off the page: " + text);
            }
            for (Text other : texts.subList(0, i)) {
                if (text.area.intersects(other.area)) {
                    faults.add(text + " overlaps " + other);
                }
            }
            for (Box box : boxes) {
                if (box.area.intersects(text.area) && !grown(box.area, 0.5).contains(text.area)) {
                    faults.add(text + " overlaps " + box);
                }
            }
        }
        for (Box box : boxes) {
            if (!page.contains(box.area)) {
                faults.add("off the page: " + box);
            }
            for (Box other : boxes) {
                if (grown(box.area, -0.5).intersects(other.area)
                        && !grown(box.area, 0.5).contains(other.area)
                        && !grown(other.area, 0.5).contains(box.area)) {
                    faults.add(box + " overlaps " + other);
                }
            }
        }
        for (int i = 0; i < lines.size(); i++) {
            addFaults(lines.get(i), lines.subList(0, i), faults);
        }
        return faults;
    }

    /** A line may cross only the field in which it starts, and the frames round that. */
    private void addFaults(List<Point2D> line, List<List<Point2D>> others, List<String> faults) {
        if (!line.stream().allMatch(page::contains)) {
            faults.add("off the page: " + line);
        }
        for (Line2D segment : segments(line)) {
            for (Text text : texts) {
                if (segment.intersects(text.area)) {
                    faults.add(line + " crosses " + text);
                }
            }
            for (Box box : boxes) {
                boolean leaves = segment.getP1().equals(line.get(0)) && box.area.contains(line.get(0));
                if (!leaves && segment.intersects(grown(box.area, -0.5))) {
                    faults.add(line + " crosses " + box);
                }
            }
            for (List<Point2D> other : others) {
                if (segments(other).stream().anyMatch(part -> runsAlong(segment, part))) {
                    faults.add(line + " runs along " + other);
                }
            }
        }
    }

    /** Whether the two stay within 1.5 pixels of each other for more than 10. */
    private static boolean runsAlong(Line2D one, Line2D other) {
        if (!grown(one.getBounds2D(), 2).intersects(grown(other.getBounds2D(), 2))) {
            return false;
        }
        double length = one.getP1().distance(one.getP2());
        int close = 0;
        for (int step = 0; step <= length; step++) {
            double x = one.getX1() + (one.getX2() - one.getX1()) * step / length;
            double y = one.getY1() + (one.getY2() - one.getY1()) * step / length;
            close += other.ptSegDist(x, y) < 1.5 ? 1 : 0;
        }
        return close > 10;
    }

    /** The pointers of a model as a reader follows them, each as "c1.2 c5" or "x c0". */
    List<String> pointers() {
        List<String> pointers = new ArrayList<>();
        for (List<Point2D> line : lines) {
            Point2D tip = line.get(line.size() - 1);
            Box target = boxes.stream()
                    .filter(box -> grown(box.area, 0.5).contains(tip))
                    .findFirst()
                    .orElseThrow();
            pointers.add(source(line.get(0)) + " " + name(target.caption));
        }
        for (Text text : texts) {
            if (text.words.matches("(\\w+ = )?→\\w+")) {
                Point2D centre = new Point2D.Double(text.area.getCenterX(), text.area.getCenterY());
                pointers.add(source(centre) + " " + text.words.substring(text.words.indexOf('→') + 1));
            }
        }
        return pointers;
    }

    private static String name(String words) {
        return words.split(" ", 2)[0];
    }

    private String source(Point2D start) {
        int field = 0;
        for (int i = 0; i < boxes.size(); i++) {
            Box box = boxes.get(i);
            field = i > 0 && boxes.get(i - 1).caption.equals(box.caption) ? field + 1 : 1;
            if (box.area.contains(start)) {
                return name(box.caption) + "." + field;
            }
        }
        Text nearest = null;
        for (Text text : texts) {
            if (text.isVariable && (nearest == null || distance(text, start) < distance(nearest, start))) {
                nearest = text;
            }
        }
        return nearest == null ? "nothing" : name(nearest.words);
    }

    private static double distance(Text text, Point2D point) {
        Rectangle2D area = text.area;
        return point.distance(
                Math.max(area.getMinX(), Math.min(area.getMaxX(), point.getX())),
                Math.max(area.getMinY(), Math.min(area.getMaxY(), point.getY())));
    }
}
