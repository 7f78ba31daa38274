// A plate of 0.2 m by 0.1 m: aluminium, with a steel strip across it and two heating pads. Mesh it with `gmsh -2 part.geo`.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.2, 0.1};
Rectangle(2) = {0.09, 0, 0, 0.03, 0.1};
Rectangle(3) = {0.02, 0.02, 0, 0.02, 0.02};
Rectangle(4) = {0.16, 0.06, 0, 0.02, 0.02};
BooleanFragments{ Surface{1}; Delete; }{ Surface{2, 3, 4}; Delete; }

aluminium() = Surface{:};
aluminium() -= {2};
Physical Surface("aluminium") = {aluminium()};
Physical Surface("steel") = {2};
Physical Surface("left_pad") = {3};
Physical Surface("right_pad") = {4};
clamp() = Curve In BoundingBox{0.199, -0.001, -0.001, 0.201, 0.101, 0.001};
rim() = Abs(CombinedBoundary{ Surface{:}; });
rim() -= clamp();
Physical Curve("clamp") = {clamp()};
Physical Curve("rim") = {rim()};
Mesh.MeshSizeMax = 0.007;
