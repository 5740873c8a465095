// Model-labelled: a given name, then its short forms and other spellings. Mostly English, with the commonest in
// Spanish, German, Italian, Polish, Russian and Arabic. A man's and a woman's form of a name never share a line.
export const NICKNAME_TABLE = `
aaron ron ronnie
abigail abby abbie gail
abraham abe bram
adelaide addie ada della
adeline addie lina
agnes aggie nessie
alan al allan allen
albert al bert bertie albie
alberto beto
alejandro alex ale
alexander alex alec al sandy xander lex sasha aleksandr alexandre
alexandra alex alexa sandra sandy lexi sasha ally
alexis lexi lexie
alfred al alf alfie fred freddie
alice allie ally elsie
alison ali allie ally allison
alvin al
amanda mandy manda
amelia amy millie mel mia
anastasia ana stacy nastya
andrea andi andie
andrew andy drew
angela angie angel
angelina angie lina
ann anne annie anna nan nancy nanny
anthony tony ant antony
antoinette toni nettie
antonio tony tono
arabella bella belle
archibald archie
arnold arnie
arthur art artie
audrey audie
augustus gus august augie
barbara barb barbie babs bobbie
barnaby barney
bartholomew bart barty
beatrice bea trixie beatrix
belinda bel linda
benedict ben benny
benjamin ben benny benji benjie
bernadette bernie
bernard bernie barney
bertha bertie
bertram bert bertie
beverly bev
bradley brad
brenda bren
brian bryan
bridget biddy bridie
brittany britt
calvin cal
cameron cam
camilla millie cammie
candace candy
caroline carol carrie caro callie carolyn
cassandra cass cassie sandy
catherine katherine kathryn katharine cathy kathy cate kate katie katy kat kitty kay kit
cecilia celia cissy
charles charlie charley chuck chas chaz chip
charlotte charlie lottie lotte
chester chet
christian chris
christina christine chris chrissy tina christy kristina kristine kris
christopher chris kit topher
clara claire clare
clarence clare
clayton clay
clement clem
clifford cliff
clinton clint
constance connie
cornelius neil con
curtis curt
cynthia cindy
daniel dan danny
danielle dani danni
david dave davy davey
deborah debra deb debbie debby
delores dolores lola dee
dennis den denny
derek derrick rick
desmond des
diana diane di
dmitry dmitri dima
dominic dom nick
donald don donnie donny
dorothy dot dottie dolly dora dorothea
douglas doug
ebenezer eben
edgar ed eddie
edith edie
edmund ed eddie ned ted
eduardo lalo edu
edward ed eddie eddy ned ted teddy
edwin ed eddie ned
ekaterina katya katia
eleanor ellie nell nellie nora ella elinor
elijah eli
elizabeth elisabeth liz lizzie lizzy beth betty betsy bess bessie eliza lisa libby elsie liza
emily em emmy millie
emma em emmy
emmanuel manny
enrique quique kike
ernest ernie ern
esther essie hettie
eugene gene
evelyn eve evie
ezekiel zeke
ferdinand ferdie
fernando nando
florence flo flora florrie flossie
frances fran frannie fanny frankie
francis frank fran frankie
francisco paco pancho cisco
franklin frank
frederick frederic fred freddie freddy fritz rick friedrich
gabriel gabe
gabrielle gabriella gabriela gabby gabi
genevieve gen jenny
geoffrey geoff jeff
george georgie geordie
georgina georgia georgie gina
gerald gerry jerry
geraldine gerry geri
gertrude gertie trudy
gilbert gil bert
giovanni gianni
giuseppe beppe peppe pino
gordon gordie
gregory greg gregg
guadalupe lupe lupita
guillermo memo
gwendolyn gwen wendy
harold harry hal
harriet hattie hatty
heinrich heinz
helen nell nellie lena ellen helena
henrietta etta hettie
henry harry hank hal
herbert herb bert herbie
howard howie
hubert hugh bert
hugh hughie
ignacio nacho
irene rene renie
isaac ike zack
isabel isabella isabelle isobel bella belle izzy
ivan vanya
jacob jake jay
jacqueline jackie jacqui
james jim jimmy jimmie jamie jas jem
jane janie jenny
janet jan jessie
janice jan
jason jay jase
jean jeanie jeannie
jeffrey jeff jeffery
jennifer jen jenn jenny jennie
jeremiah jeremy jerry
jerome jerry
jessica jess jessie
jesus chuy
joanna joanne jo joan
johannes johann hans
john jack johnny johnnie jon jock
jonathan jon jonny nathan
jose pepe
joseph joe joey jos
josephine jo josie
joshua josh
joyce joy
judith judy jude judi
julia julie jules
julian jules
katarzyna kasia
kathleen kathy kate katie kay
kenneth ken kenny
kimberly kim kimberley kimmy
kristen kristin kris
laura laurie lori
lawrence laurence larry laurie
leonard len lenny leo
leopold leo
leslie les
lester les
lillian lily lil lillie
linda lindy lynn
lorraine lori
louis lewis lou louie lew
louise louisa lou lulu
lucas luke
lucille lucy
lucinda lucy cindy
madeline madeleine maddie maddy
madison maddie
magdalena magda lena
malcolm mal
malgorzata gosia
manuel manny manolo
marcus marc mark
margaret maggie meg peggy peg marge margie madge daisy greta rita margo
maria masha mia
marjorie marge margie
martha marty mattie patsy
martin marty
marvin marv
mary molly polly mae mamie may
matilda tilly mattie maud
matthew matt matty mat
maurice morris mo
maximilian max
maxwell max
megan meg
melanie mel
melinda mel mindy linda
melissa mel missy lissa
melvin mel
michael mike mikey mick mickey micky
michelle shelly shell
mikhail misha
mildred millie
mitchell mitch
montgomery monty
muhammad mohammed mohammad mohamed muhammed mohd
natalie natalia nat natasha
nathaniel nathan nat nate
nicholas nicolas nick nicky nico
nicole nikki nicky nicola
nikolai kolya
norman norm
oliver ollie
olivia liv livvy
oswald ozzie
pamela pam
patricia pat patty patti patsy tricia trish trisha
patrick pat paddy rick
paul paulie
pauline polly
penelope penny
percival percy
peter pete
philip phillip phil pip
philippa pippa
priscilla cilla prissy
rachel rae
rafael rafa
randall randolph randy
raymond ray
rebecca becky becca reba
regina gina
reginald reg reggie
richard rich richie rick ricky dick dickie
robert rob robbie bob bobby bert robin
roberta bobbie robbie
roderick rod roddy
rodney rod
roger rodge
roland rollie
ronald ron ronnie
rosalind ros roz
rosemary rose rosie
rudolph rudy
russell russ rusty
ruth ruthie
salvatore sal
samantha sam sammy
samuel sam sammy
sandra sandy
sarah sara sally sadie
sebastian seb
sergei sergey seryozha
sharon shari
shirley shirl
sidney sid
solomon sol
sophia sophie sofia
stanley stan
stephanie steph stevie
stephen steven steve stevie
stuart stewart stu
susan susanna suzanne sue susie suzy
sylvester sly
tamara tammy
tatiana tanya
terence terrence terry
theodore ted teddy theo
theresa teresa terry terri tess tessa
thomas tom tommy thom
timothy tim timmy
tobias toby
valerie val
vanessa nessa
vernon vern
veronica ronnie vera
victor vic
victoria vicky vicki tori
vincent vince vinny
virginia ginny ginger
vivian viv
vladimir vlad volodya
wallace wally
walter walt wally
wesley wes
wilfred wilf fred
wilhelmina mina minnie billie
william will willie willy bill billy liam wm
winifred winnie freda
wolfgang wolf
yusuf youssef yousef
zachary zach zack zac
`
