"""Shapes as people have them: mended where that has one meaning, and refused where it has none."""


import numpy as np
from paraview import simple

from harness import TestCase, diagram, integral, main, output, points, sample, solve, unit_box
from mesh_checks import edges_of, faces_of, outward_area
from shapes import blocks, boundary_of, check_pieces, circle, coordinates_of, mesh, rings, size_of

SHAPE = {"DomainMode": "Shape"}


def notched_cube():
    """The corners and the triangles of a skin of area 6, round the volume 7/8."""
    mask = np.ones((4, 4, 4), bool)
    mask[2:, 2:, 2:] = False
    corners, simplices = blocks(mask)
    return corners, np.array(boundary_of(simplices))


def boxes(*bounds):
    return simple.GroupDatasets(Input=[
        simple.Box(Center=list(np.add(low, high) / 2), **{
            f"{axis}Length": size for axis, size in zip("XYZ", np.subtract(high, low).tolist())})
        for low, high in bounds])


def square(x, y, size):
    return np.array([[0, 0], [1, 0], [1, 1], [0, 1]]) * size + [x, y]


class Mending(TestCase):
    def test_corners_repeated_in_single_precision_and_facets_wound_either_way(self):
        corners, triangles = notched_cube()
        random = np.random.default_rng(0)
        soup = np.array([corners[random.permutation(triangle)] for triangle in triangles])
        ids = np.arange(3 * len(soup)).reshape(-1, 3)
        check_pieces(diagram(mesh(soup.reshape(-1, 3), ids), **SHAPE), 7 / 8, 6)
        shaken = soup.reshape(-1, 3) + random.uniform(-5e-8, 5e-8, (3 * len(soup), 3))
        self.assert_close(diagram(mesh(shaken, ids), **SHAPE).TotalMass, 7 / 8, rtol=1e-6)

    def test_slivers_and_corners_on_edges(self):
        corners, triangles = notched_cube()
        (a, b, c), middle = triangles[0], len(corners)
        corners = np.concatenate([corners, [(corners[a] + corners[b]) / 2]])
        split = [*triangles[1:], [a, middle, c], [middle, b, c]]
        for facets in (split, split + [[a, b, middle]], split + [[a, a, b]]):
            check_pieces(diagram(mesh(corners, facets), **SHAPE), 7 / 8, 6)

    def test_a_flat_sliver_along_a_sharp_edge(self):
        corners = np.array([[0, 0, 0], [2, 0, 0], [1, 1, 1], [0, -1, 2], [1, 0, 0]], float)
        corners = np.concatenate([corners, [[0.5, 0.3, -0.2]]])
        facets = [[0, 1, 3], [0, 1, 4], [0, 4, 5], [0, 5, 2], [4, 2, 5], [4, 1, 2], [0, 2, 3],
                  [1, 2, 3]]
        volume = sum(size_of(corners[list(part)]) for part in ((0, 1, 2, 3), (0, 4, 2, 5)))
        self.assert_close(diagram(mesh(corners, facets), **SHAPE).TotalMass, volume, rtol=1e-12)

    def test_small_holes_are_capped_and_counted(self):
        corners, triangles = notched_cube()
        holed = mesh(corners, np.delete(triangles, [0, -1], axis=0))
        result = self.warned("2 holes, with the area 0.0625 ",
                             simple.PowerDiagram(Input=holed, **SHAPE))
        check_pieces(result, 7 / 8, 6)
        line = circle(1, 100)
        result = self.warned("1 hole, with the length 0.06", simple.PowerDiagram(
            Input=mesh(line, [[k, k + 1] for k in range(99)]), **SHAPE))
        self.assert_close(result.TotalMass, 50 * np.sin(np.pi / 50), rtol=1e-12)

    def test_parts_that_touch_are_one_shape(self):
        unit = ([0, 0, 0], [1, 1, 1])
        for other, volume, area in ((([1, 0, 0], [2, 1, 1]), 2, 10),
                                    (([1, 1, 0], [2, 2, 1]), 2, 12),
                                    (([1, 0.25, 0.25], [2, 0.75, 0.75]), 1.25, 8),
                                    (([1, 0.5, 0.25], [2, 1.5, 1.25]), 2, 11.25),
                                    (([0.25, 0.25, 0.25], [0.75, 0.75, 0.75]), 0.875, 7.5)):
            with self.subTest(other):
                check_pieces(diagram(boxes(unit, other), **SHAPE), volume, area)

    def test_a_single_wall_between_parts(self):
        corners, simplices = blocks(np.array([[[1], [1]], [[1], [0]]]))
        sides = {*boundary_of(simplices), *boundary_of(simplices[:6])}
        result = self.warned("single walls",
                             simple.PowerDiagram(Input=mesh(corners, sides), **SHAPE))
        check_pieces(result, 3 / 4, 5.5)

    def test_counties_are_one_country(self):
        counties = [square(0, 0, 2), square(2, 0, 1)[::-1], square(2, 1, 1), square(0, 2, 1),
                    square(0.5, 0.5, 0.5)]
        check_pieces(diagram(rings(*counties), **SHAPE), 6.75, 14)
        turn = np.array([[0.8, 0.6], [-0.6, 0.8]])
        rounded = [np.float32(county @ turn + 10) for county in counties]
        self.assert_close(diagram(rings(*rounded), **SHAPE).TotalMass, 6.75, rtol=1e-5)

    def test_what_crosses_itself_is_its_union(self):
        unit = ([0, 0, 0], [1, 1, 1])
        for shape, size, boundary in (
                (rings([[0, 0], [2, 2], [2, 0], [0, 2]]), 2, 4 + 4 * 2**0.5),
                (rings([[0, 0], [1, 1], [2, 2], [2, 0], [1, 1], [0, 2]]), 2, 4 + 4 * 2**0.5),
                (rings(square(0, 0, 2), square(1, 0, 2)), 6, 10),
                (rings(square(0, 0, 2), square(1, 1, 2)[::-1], square(0.2, 0.2, 0.5)), 6.75, 14),
                (boxes(unit, ([0.5] * 3, [1.5] * 3)), 15 / 8, 10.5),
                (boxes(unit, ([0.5, 0, 0], [1.5, 1, 1]), ([0, 1, 0], [1, 2, 1])), 2.5, 12),
                (boxes(unit, ([0.5] * 3, [1.5] * 3), ([0.125] * 3, [0.375] * 3)),
                 15 / 8 - 1 / 64, 10.5 + 6 / 16)):
            check_pieces(diagram(shape, **SHAPE), size, boundary)

    def test_a_lake_that_just_crosses_the_border_is_still_a_hole(self):
        lake = [[1, 1], [1, 3], [3, 3], [3, 2.1], [4.1, 2], [3, 1.9], [3, 1]]
        self.assert_close(diagram(rings(square(0, 0, 4), lake), **SHAPE).TotalMass,
                          16 - 4 - 0.11 + 0.11 / 121, rtol=1e-12)

    def test_tangled_rings_against_sampled_winding_numbers(self):
        places = np.random.default_rng(9).random((200_000, 1, 2)) @ [1, 1j]
        for trial in range(5):
            ring = np.random.default_rng(trial).random((12, 2))
            spokes = ring @ [1, 1j] - places
            windings = np.angle(np.roll(spokes, -1, axis=1) / spokes).sum(axis=1) / (2 * np.pi)
            self.assert_close(diagram(rings(ring), **SHAPE).TotalMass,
                              np.mean(abs(windings) > 0.5), atol=4e-3)

    def test_cells_that_overlap(self):
        corners = [[0, 0], [2, 0], [0, 2], [0.5, 0.5], [2.5, 0.5], [0.5, 2.5]]
        check_pieces(diagram(mesh(corners, [[0, 1, 2], [3, 4, 5]]), **SHAPE), 3.5)
        self.assert_refuses("cells of the input overlap", simple.PowerDiagram(
            Input=mesh(corners, [[0, 1, 2], [3, 4, 5]], on_cells=[1, 2]), **SHAPE))
        nested = mesh([[0, 0], [9, 0], [0, 9], [1, 1], [2, 1], [1, 2]], [[0, 1, 2], [3, 4, 5]])
        self.assert_refuses("cells of the input overlap near .1.33",
                            simple.PowerDiagram(Input=nested, **SHAPE))

    def test_what_has_no_shape(self):
        dots = points([[0.2, 0.3], [0.7, 0.6]])
        for cause, settings in (("Domain encloses no area", {"Input": dots, "Domain": dots}),
                                ("enclose no area", {"Input": mesh(np.eye(2), [[0, 1]])}),
                                ("do not lie in a plane", {"Input": simple.Outline(unit_box(3))}),
                                ("does not overlap", {"Input": simple.Disk(),
                                                      "Domain": simple.Box(Center=[9, 0, 0])})):
            self.assert_refuses(cause, simple.PowerDiagram(**settings, **SHAPE))
        self.assert_close(diagram(dots, Domain=rings(square(0, 0, 1), square(0, 0, 0.1) + 0.1),
                                  **SHAPE).TotalMass, 0.99, rtol=1e-12)


class Islands(TestCase):
    def test_steps_seldom_fail_where_generators_are_held_on_a_shore(self):
        for seed in range(3):
            cells = solve(sample("greece_border.vtp"), DomainMode="Shape", NumberOfSeeds=200,
                          RandomSeed=seed)
            self.assertEqual(cells.Converged, 1)
            self.assert_falls(cells)
            self.assertLess(cells.history["Evaluations"][-1], 1.3 * cells.Iterations)


class InParaView(TestCase):
    def test_clip_slice_and_threshold_on_cells_that_are_not_convex(self):
        for d in (2, 3):
            mask = np.ones((5, 5, 1)[:d], bool)
            mask[1::2, 1:] = False
            result = diagram(mesh(*blocks(mask)), NumberOfSeeds=4, **SHAPE)
            cells = simple.PassArrays(Input=result.proxy, CellDataArrays=["SeedId"])
            clip, cut = simple.Clip(Input=cells), simple.Slice(Input=cells)
            for plane in (clip.ClipType, cut.SliceType):
                plane.Origin, plane.Normal = [0, 0.63, 0], [0, 1, 0]
            self.assert_close(integral(cut, "Length" if d == 2 else "Area"), 0.6, rtol=1e-5)
            self.assert_close(enclosed_by(clip, d), 0.2 + 0.6 * 0.43, rtol=1e-5)
            first = simple.Threshold(Input=cells, Scalars=["CELLS", "SeedId"], LowerThreshold=1,
                                     UpperThreshold=1)
            self.assert_close(enclosed_by(first, d), result.Volume[result.SeedId == 1].sum(),
                              rtol=1e-5)


def wound_alike(faces):
    """Clip winds the faces of a polyhedron either way."""
    done, waiting = [list(faces[0])], [list(face) for face in faces[1:]]
    for known in done:
        edges = set(edges_of(known))
        for face in [face for face in waiting if edges & {*edges_of(face), *edges_of(face[::-1])}]:
            waiting.remove(face)
            done.append(face[::-1] if edges & set(edges_of(face)) else face)
    assert not waiting
    return done


def enclosed_by(cells, dimension):
    """In 2D by the triangles that are drawn, which are the fan of each polygon."""
    grid = output(cells)
    at, total = coordinates_of(grid).astype(float), 0
    for cell in range(grid.GetNumberOfCells()):
        if dimension == 3:
            total += abs(sum(outward_area(at[face]) @ at[face[0]]
                             for face in wound_alike(faces_of(grid, cell)))) / 3
        else:
            ids = grid.GetCell(cell).GetPointIds()
            corners = at[[ids.GetId(k) for k in range(ids.GetNumberOfIds())], :2]
            total += abs(np.cross(corners[1:-1] - corners[0], corners[2:] - corners[0])).sum() / 2
    return total


if __name__ == "__main__":
    main()
