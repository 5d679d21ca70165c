"""The course's figures. Each takes proved results, and returns the function that draws them."""

import math

BLUE, RED, GREEN, AMBER, GREY = "#1f5fa8", "#b5362b", "#2a7f55", "#b07a00", "#666666"
DASHES = ["-", "--", "-.", ":", (0, (6, 2, 1, 2, 1, 2))]


def between(start, end, count=400):
    return [start + (end - start) * step / (count - 1) for step in range(count)]


def number(value, language):
    return f"{value:g}".replace(".", "{,}" if language == "fr" else ".")


def curve(conic, angles, p, e):
    """The x and y of the points at these angles."""
    radii = conic.value(p=p, e=e, theta=angles)
    xs = [r * math.cos(angle) for r, angle in zip(radii, angles, strict=True)]
    return xs, [r * math.sin(angle) for r, angle in zip(radii, angles, strict=True)]


def visible(e):
    """The angles at which a conic with a positive parameter has a point."""
    limit = math.pi if e < 1 else math.acos(-1 / e) - 0.05
    return between(-limit, limit)


def plane(axes, x_range, y_range):
    axes.set(aspect="equal", xlim=x_range, ylim=y_range)
    axes.axis("off")


def point(axes, x, y, name, offset=(4, -12)):
    axes.plot(x, y, "o", color="black", markersize=3.5)
    axes.annotate(name, (x, y), xytext=offset, textcoords="offset points")


def arrow(axes, start, end, color):
    style = {"arrowstyle": "-|>", "color": color, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", end, start, arrowprops=style)


def legend(axes):
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)


def polar_basis(position):
    def draw(axes, language):
        angle = 0.6
        x, y, _ = position.value(r=2.6, theta=angle)
        for turn, name in ((0, r"$\vec e_r$"), (math.pi / 2, r"$\vec e_\theta$")):
            dx, dy, _ = position.value(r=0.9, theta=angle + turn)
            arrow(axes, (x, y), (x + dx, y + dy), RED)
            axes.text(x + 1.2 * dx, y + 1.2 * dy, name, color=RED, ha="center", va="center")
        arrow(axes, (0, 0), (3.6, 0), GREY)
        arrow(axes, (0, 0), (0, 2.5), GREY)
        axes.plot([0, x], [0, y], color=BLUE)
        axes.plot(*position.value(r=0.8, theta=between(0, angle))[:2], color=GREY, linewidth=0.8)
        for place, name in (
            ((0.9, 0.2), r"\theta"),
            ((1, 0.85), "r"),
            ((3.65, -0.05), "x"),
            ((-0.2, 2.4), "y"),
        ):
            axes.text(*place, f"${name}$")
        point(axes, 0, 0, "$O$", (-11, -11))
        point(axes, x, y, "$M$")
        plane(axes, (-0.4, 3.9), (-0.3, 2.6))

    return draw


def conics(conic):
    def draw(axes, language):
        for e, color, dashes in zip(
            (0, 0.6, 1, 1.6), (GREY, BLUE, GREEN, RED), DASHES, strict=False
        ):
            axes.plot(
                *curve(conic, visible(e), 1, e),
                color=color,
                linestyle=dashes,
                label=f"$e = {number(e, language)}$",
            )
        point(axes, 0, 0, "$F$", (-11, -11))
        plane(axes, (-3.2, 1.3), (-2.4, 2.4))
        legend(axes)

    return draw


def ellipse(conic, parameter):
    def draw(axes, language):
        a, e = 1, 0.7
        p, c = float(parameter.value(a=a, e=e)), a * e
        b = math.sqrt(p * a)
        axes.plot(*curve(conic, visible(e), p, e), color=BLUE)
        axes.plot([-c - a, a - c], [0, 0], color=GREY, linewidth=0.6)
        lengths = {"a": (-c, b, 0, 0), "b": (-c, 0, -c, b), "c": (-c, 0, 0, 0), "p": (0, 0, 0, p)}
        shifts = {"a": (0.03, 0.03), "b": (-0.09, 0), "c": (0, -0.1), "p": (0.03, 0)}
        for name, (x0, y0, x1, y1) in lengths.items():
            axes.plot([x0, x1], [y0, y1], color=RED, linewidth=1)
            axes.text(
                (x0 + x1) / 2 + shifts[name][0],
                (y0 + y1) / 2 + shifts[name][1],
                f"${name}$",
                color=RED,
            )
        for x, name in ((0, "$F$"), (-2 * c, "$F'$"), (-c, "$O$")):
            point(axes, x, 0, name, (-4, -13))
        point(axes, a - c, 0, "$P$", (5, -3))
        point(axes, -c, b, "$B$", (-4, 6))
        plane(axes, (-1.8, 0.5), (-0.8, 0.9))

    return draw


def branches(conic):
    def draw(axes, language):
        e = 1.5
        edge = math.acos(-1 / e)
        axes.plot(*curve(conic, visible(e), 1, e), color=BLUE, label="$p > 0$")
        xs, ys = curve(conic, between(edge + 0.05, 2 * math.pi - edge - 0.05), -1, e)
        axes.plot([-x for x in xs], ys, "--", color=RED, label="$p < 0$")
        centre, slope = e / (e**2 - 1), math.sqrt(e**2 - 1)
        for side in (slope, -slope):
            axes.axline((centre, 0), slope=side, color=GREY, linewidth=0.5)
        point(axes, 0, 0, "$F$", (-12, -4))
        point(axes, 2 * centre, 0, "$F'$", (5, -4))
        plane(axes, (centre - 3, centre + 3), (-2.4, 2.4))
        legend(axes)

    return draw


def equal_areas(orbit):
    def draw(axes, language):
        e, angles = 0.65, between(0, 2 * math.pi, 6000)
        xs, ys = curve(orbit, angles, 1, e)
        swept = (orbit.value(p=1, e=e, theta=angles) ** 2).cumsum()
        cuts = swept.searchsorted([swept[-1] * part / 12 for part in range(13)])
        for start, end in zip(cuts[::2], cuts[1::2], strict=False):
            kept = [*range(start, end, 20), end]
            axes.fill(
                [0, *(xs[i] for i in kept)],
                [0, *(ys[i] for i in kept)],
                color=BLUE,
                alpha=0.25,
                linewidth=0,
            )
        axes.plot(xs, ys, color=BLUE)
        point(axes, 0, 0, "$F$")
        plane(axes, (-3, 0.8), (-1.4, 1.4))

    return draw


def hodograph(velocity):
    def draw(axes, language):
        def at(angles):
            return velocity.value(C=1, p=1, e=[[0], [0.6], [0]], theta=angles)[:2]

        axes.plot(*at(between(0, 2 * math.pi)), color=BLUE)
        for tip in zip(*at(between(math.pi / 4, 2 * math.pi, 8)), strict=True):
            arrow(axes, (0, 0), tip, GREY)
        arrow(axes, (0, 0), (0, 0.6), RED)
        axes.text(0.05, 0.45, r"$\vec e$", color=RED)
        axes.text(0, 1.68, r"$\theta = 0$", ha="center")
        axes.text(0, -0.56, r"$\theta = \pi$", ha="center")
        plane(axes, (-1.2, 1.2), (-0.65, 1.85))

    return draw


def effective_potential(effective):
    def draw(axes, language):
        radii = between(0.3, 6)
        for k, color, dashes, name in ((1, BLUE, "-", "$k > 0$"), (-1, RED, "--", "$k < 0$")):
            axes.plot(
                radii,
                effective.value(m=1, C=1, k=k, r=radii),
                color=color,
                linestyle=dashes,
                label=name,
            )
        axes.axhline(0, color=GREY, linewidth=0.6)
        axes.set(xlim=(0, 6), ylim=(-0.7, 1.2), xlabel="$r$", ylabel=r"$E_\mathrm{eff}$")
        axes.legend(frameon=False)

    return draw


def period_integral(integral):
    def draw(axes, language):
        axes.plot(between(0, 0.5), integral.value(e=between(0, 0.5)), color=BLUE)
        axes.plot(
            between(0, 0.5, 10),
            integral.value(e=between(0, 0.5, 10)),
            "o",
            color=BLUE,
            markersize=4,
        )
        axes.set(xlabel="$e$", ylabel="$I$")

    return draw


def launches(orbit):
    def draw(axes, language):
        ground = 0.85
        for ratio, color, dashes in zip(
            (0.85, 1, 1.2, 2**0.5, 1.7), (AMBER, GREY, BLUE, GREEN, RED), DASHES, strict=True
        ):
            p, e = (
                ratio**2,
                ratio**2 - 1,
            )  # launched at distance 1; a negative e starts from the apogee
            angles = between(0, 2 * math.pi if e < 0.99 else visible(max(e, 1))[-1])
            radii = orbit.value(p=p, e=e, theta=angles)
            flight = next((index for index, r in enumerate(radii) if r < ground), len(angles))
            xs, ys = curve(orbit, angles[:flight], p, e)
            label = r"$\sqrt{2}$" if math.isclose(e, 1) else f"${number(ratio, language)}$"
            axes.plot(xs, ys, color=color, linestyle=dashes, label=label)
        axes.fill(*curve(orbit, visible(0), ground, 0), color=BLUE, alpha=0.15, linewidth=0)
        axes.text(0, 0, "Terre" if language == "fr" else "Earth", ha="center", va="center")
        point(axes, 1, 0, "")
        plane(axes, (-2.8, 1.3), (-1.75, 2.7))
        legend(axes)

    return draw
