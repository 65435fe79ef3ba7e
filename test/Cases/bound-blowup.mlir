// Twelve affine.apply ops exhaust the memory in ValueBounds.
// Passes: --idealloc-plan
// RUN: %check-case %s

func.func @f(%v0: index, %v1: index) {
  %v2 = affine.apply affine_map<()[s0, s1] -> ((s0 ceildiv 8) * 8 + (s1 ceildiv 4) * 4)>()[%v1, %v0]
  %v3 = affine.apply affine_map<()[s0, s1] -> ((s0 ceildiv 8) * 8 + (s1 ceildiv 4) * 4)>()[%v2, %v1]
  %v4 = affine.apply affine_map<()[s0, s1] -> ((s0 ceildiv 8) * 8 + (s1 ceildiv 4) * 4)>()[%v3, %v2]
  %v5 = affine.apply affine_map<()[s0, s1] -> ((s0 ceildiv 8) * 8 + (s1 ceildiv 4) * 4)>()[%v4, %v3]
  %v6 = affine.apply affine_map<()[s0, s1] -> ((s0 ceildiv 8) * 8 + (s1 ceildiv 4) * 4)>()[%v5, %v4]
  %v7 = affine.apply affine_map<()[s0, s1] -> ((s0 ceildiv 8) * 8 + (s1 ceildiv 4) * 4)>()[%v6, %v5]
  %v8 = affine.apply affine_map<()[s0, s1] -> ((s0 ceildiv 8) * 8 + (s1 ceildiv 4) * 4)>()[%v7, %v6]
  %v9 = affine.apply affine_map<()[s0, s1] -> ((s0 ceildiv 8) * 8 + (s1 ceildiv 4) * 4)>()[%v8, %v7]
  %v10 = affine.apply affine_map<()[s0, s1] -> ((s0 ceildiv 8) * 8 + (s1 ceildiv 4) * 4)>()[%v9, %v8]
  %v11 = affine.apply affine_map<()[s0, s1] -> ((s0 ceildiv 8) * 8 + (s1 ceildiv 4) * 4)>()[%v10, %v9]
  %v12 = affine.apply affine_map<()[s0, s1] -> ((s0 ceildiv 8) * 8 + (s1 ceildiv 4) * 4)>()[%v11, %v10]
  %v13 = affine.apply affine_map<()[s0, s1] -> ((s0 ceildiv 8) * 8 + (s1 ceildiv 4) * 4)>()[%v12, %v11]
  %a = memref.alloc(%v13) : memref<?xf32>
  return
}
