package fetch

// The commits are pinned, so these bytes never change.
const (
	sndlibFolder = "piotrjurkiewicz/topohub/db1a31247ffd4ed5875d584c91fed305a3f94a1e/data/sndlib"
	zooFolder    = "mroughan/InternetTopologyZoo/a725bbc4763bf1d0eaea64089ba00c2fe9427fe3"
)

// Collections are those that can be fetched.
var Collections = []Collection{{
	Name: "sndlib", Networks: 26, folder: sndlibFolder, files: sndlibFiles,
	Credit: "SNDlib, by Orlowski, Wessäly, Pióro and Tomaszewski, as converted by Jurkiewicz's TopoHub " +
		"(MIT licence): https://github.com/piotrjurkiewicz/topohub",
}, {
	Name: "zoo", Networks: 276, folder: zooFolder, files: zooFiles,
	Credit: "The Internet Topology Zoo, by Knight, Nguyen, Falkner, Bowden and Roughan " +
		"(CC BY 4.0): https://github.com/mroughan/InternetTopologyZoo",
}}

var zooFiles = []file{
	{"gml.tar.gz", 348613, "ccdb26338f4e118ef291e83adea6c75b839700b065d5e69ec13c929c4e1f2f71"},
}

var sndlibFiles = []file{
	{"abilene.gml", 2142, "89d3559ea3fe7baff1b94e2d4f52ea52a3a050a3e8b71df43619377315d734cc"},
	{"atlanta.gml", 2708, "f6287b1c6321871bb1b6f4ce8238d0da679a0e12958ebe49520600bc99288e24"},
	{"brain.gml", 20834, "e8e89dfc96fcb7139368f8d866a429e119b389143f2b9ad8aa7c77c39d89e162"},
	{"cost266.gml", 6277, "59a4ac8bf01f5033b3f72648540a1d876138761a095f6b0153e580ea9bc2a685"},
	{"dfn-bwin.gml", 3629, "efd42e9728986865e2399f667702451a00afe70a55e181532b5b91f26524eb21"},
	{"dfn-gwin.gml", 3807, "e3fe2f8ab69d56aa9c4863c04334ac174a9c359a07b0e5ffaaf7cc9fed82e3c6"},
	{"di-yuan.gml", 3556, "cccc45603e2da60b720565aa1924aa98ec77006cdffa6c57241b2646e5ff59d0"},
	{"france.gml", 4722, "a0eca5aea46c40fa54038d32d0ecd2b902054f6f643eee230d6bcca8f292925d"},
	{"geant.gml", 4015, "c82371fa1ff1e96c5f0b172d4d6d0ad15fb4c3a4376f9d3034d97d5a1622d2e4"},
	{"germany50.gml", 8931, "e3c6132fbcd41bd7451e8ad4b0830a72ffb767813e78a09c21b627ac4f6049e2"},
	{"giul39.gml", 8039, "f9e6bef2e3db26433ff80923b2b9e425a5f3b208afd8168e9a16a9befcb9c581"},
	{"india35.gml", 7223, "127f48dd7589f800e0e54547a61efb05f48b68d787f0fd92e558ec8b255a11db"},
	{"janos-us-ca.gml", 6773, "4a5be2ce9665d5c12c377e1394e68dca7dc2f25065f393fabd391704d9a806fe"},
	{"janos-us.gml", 4724, "ec255035bbd69b3290eb633ab5b5d23d06c9e001ab1c77afca25d3fd8b64f651"},
	{"newyork.gml", 4328, "5df0db395fef704f3fda311507be924ad2bd0776554a30de8e6714f739725ab4"},
	{"nobel-eu.gml", 4732, "57be92203e9e36b5012609f82cd9a41db24d2d2018fe16a965da4670bdceab53"},
	{"nobel-germany.gml", 3093, "890516665e1e5f3c7d976c007855aefc8ab7e9a387e4bedb52598850a05caebd"},
	{"nobel-us.gml", 2677, "9121d36e1469c8c2cf0f91a0aedd0af7c77e1e8876a7ca489e034a528c01be8b"},
	{"norway.gml", 5219, "47e5584cd8b7aaf5c11a38d78ad0796a86c6080362272826b536fecede1718ea"},
	{"pdh.gml", 3042, "33388dacd8330bc46f12340635e1de187518bceaaec55b8317bb5a1bcbbb7854"},
	{"pioro40.gml", 8282, "f1efeb7df5fdc18223b677eae60a23518e695279bd2540e0a4ef58ff446c2d7f"},
	{"polska.gml", 2277, "dc30b1c3f12c1c641e35bb57fd232765be9c99fd72cfd609df28b993899a3949"},
	{"sun.gml", 5209, "7a94d6ba557e1a5e5dbd61a24227bbbe1f794ffb35aec8f53f932ab95a8b9024"},
	{"ta1.gml", 4991, "d07f05fd78c297ad0b9d6d017a7878022efed5e490d25f8264bac9c5f83e3249"},
	{"ta2.gml", 11026, "eca9200ba91e2903323baaa26839796590c6c14aa434b233a0013e04066491c8"},
	{"zib54.gml", 8697, "2b3c766e31e5569d4edbc09269957b29e659c0ae395c4d951cab7b3e67bf2d08"},
}
