// The channel of Schaefer and Turek. The cylinder is a regular polygon with a vertex at its front,
// inside one ring of cells that turek.c bends.
DefineConstant[sides = 16, far = 0.12];
angle = 2 * Pi / sides;

Point(1) = {0, 0, 0, far / 1.5};
Point(2) = {2.2, 0, 0, 1.5 * far};
Point(3) = {2.2, 0.41, 0, 1.5 * far};
Point(4) = {0, 0.41, 0, far / 1.5};
For i In {1 : 4}
  Line(i) = {i, i % 4 + 1};
EndFor

For i In {0 : sides - 1}
  For ring In {0 : 1}
    r = 0.05 * (1 + ring * angle / 2);
    Point(1000 * (1 + ring) + i) = {0.2 + r * Cos(i * angle), 0.2 + r * Sin(i * angle), 0, r * angle};
  EndFor
  Line(3000 + i) = {1000 + i, 2000 + i};
EndFor
For i In {0 : sides - 1}
  next = (i + 1) % sides;
  Line(1000 + i) = {1000 + i, 1000 + next};
  Line(2000 + i) = {2000 + i, 2000 + next};
  Curve Loop(10 + i) = {3000 + i, 2000 + i, -(3000 + next), -(1000 + i)};
  Plane Surface(10 + i) = {10 + i};
  Transfinite Curve{1000 + i, 2000 + i, 3000 + i} = 2;
  Transfinite Surface{10 + i};
EndFor

Curve Loop(1) = {1 : 4};
Curve Loop(2) = {2000 : 1999 + sides};
Plane Surface(1) = {1, 2};

Physical Curve("walls") = {1, 3};
Physical Curve("outlet") = {2};
Physical Curve("inlet") = {4};
Physical Curve("cylinder") = {1000 : 999 + sides};
Physical Surface("fluid") = {1, 10 : 9 + sides};
